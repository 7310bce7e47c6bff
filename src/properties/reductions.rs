//! A reduction sequence comes to what the run comes to.

use std::io;

use proptest::prelude::*;

use super::{holds, programs, storage, variations};
use crate::Buffer;
use crate::explain::reduction::{Line, Lines, Request};

impl Lines for Vec<Line> {
    fn add(&mut self, line: Line) -> io::Result<()> {
        self.push(line);
        Ok(())
    }
}

#[test]
fn a_sequence_ends_with_the_output_storage_and_error_of_the_run() {
    holds(500, (programs(), variations(), any::<bool>()), |(program, options, statements)| {
        let (seen, mut replay, mut lines) = (program.run(options), program.replay(options), Vec::<Line>::new());
        let request = Request { statements, whole_text: false, work: u64::MAX };
        let (last, result) = replay.reduce(&mut Buffer::default(), request, &mut lines);
        for line in &lines {
            assert!(!line.text.mark.is_empty(), "nothing is marked in {}", line.text.text);
            assert!(crate::text::width(&line.text.around_mark(40).concat()) <= 40, "{}", line.text.text);
        }
        assert_eq!(last.text.text == "stuck", seen.end.is_err(), "{}", program.text);
        lines.push(last);
        assert!(lines.iter().map(|line| line.step).eq(0..lines.len() as u64));
        assert_eq!(lines.iter().map(|line| &*line.output).collect::<String>(), seen.output, "{}", program.text);

        let end = result.map_err(|fault| replay.job.report(fault).to_string()).map(|mut finish| {
            finish.globals.clone_from(&replay.job.start);
            for change in lines.iter().flat_map(|line| &line.changes) {
                if let Some(cell) = finish.globals.get_mut(change.index) {
                    *cell = change.cell.clone();
                }
            }
            storage(&replay.job, &finish)
        });
        assert_eq!(end, seen.end, "{}", program.text);
    });
}
