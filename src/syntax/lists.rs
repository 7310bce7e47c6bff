//! Reading a list of statements, with any [pieces](super::pieces) that were cut out of it.

use std::ops::Range;

use super::ast::Findings;
use super::pieces::Omissions;
use super::reader::{Pair, Parts, Read, Reader};
use super::{complete_pairs, file_rule};
use crate::memory::{can_reserve, roomy_thread};
use crate::source::Span;

/// More threads would only wait for the system to supply memory.
const MOST_THREADS: usize = 4;

impl<'s> Reader<'s> {
    pub fn list<'i, T: Send>(
        &self,
        items: impl Iterator<Item = Pair<'i>>,
        read: impl Fn(&Reader, Pair) -> Read<T> + Sync,
    ) -> Read<Vec<T>> {
        let mut list = Vec::new();
        for item in items {
            let end = self.span(&item).end as usize;
            list.push(read(self, item)?);
            let stretch = self.stretches.borrow_mut().pop_if(|next| next.range().start == end);
            if let Some(stretch) = stretch {
                self.share_out(&stretch.pieces(), &read, &mut list)?;
            }
        }
        // Most lists are short, and a long text has many.
        list.shrink_to_fit();
        Ok(list)
    }

    /// Adds what is in `pieces` to `list`, with a share of them for each core.
    fn share_out<T: Send>(&self, pieces: &[Range<usize>], read: &Reading<T>, list: &mut Vec<T>) -> Read<()> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if can_reserve(1 << 30) { cores.min(MOST_THREADS) } else { 1 };
        std::thread::scope(|scope| {
            let mut shares = pieces.chunks(pieces.len().div_ceil(threads));
            let first = shares.next().unwrap_or_default();
            let start = |share| {
                let mut helper = self.helper();
                let work = move || helper.read_pieces(share, read).map(|items| (items, helper));
                (share, roomy_thread().spawn_scoped(scope, work).ok())
            };
            let others: Vec<_> = shares.map(start).collect();
            for (share, thread) in [(first, None)].into_iter().chain(others) {
                let mut helper = self.helper();
                let (items, helper) = match thread {
                    Some(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?,
                    None => (helper.read_pieces(share, read)?, helper),
                };
                list.extend(items);
                self.take_over(helper);
            }
            Ok(())
        })
    }

    fn read_pieces<T>(&mut self, pieces: &[Range<usize>], read: &Reading<T>) -> Read<Vec<T>> {
        let mut list = Vec::new();
        for piece in pieces {
            self.omissions = Omissions::of_all_before(piece.start);
            let miscut = || self.error(Span::default(), "the text was cut in the wrong place");
            let mut end = 0;
            for item in
                Parts::from(complete_pairs(file_rule(self.lang), &self.source.text[piece.clone()]).ok_or_else(miscut)?)
            {
                end = self.span(&item).end as usize;
                list.push(read(self, item)?);
            }
            if end != piece.end {
                return Err(miscut());
            }
        }
        Ok(list)
    }

    fn take_over(&self, helper: Reader) {
        let Findings { warnings, breaches, calls, prints, reads } = helper.findings.into_inner();
        let mut findings = self.findings.borrow_mut();
        findings.warnings.extend(warnings);
        findings.breaches.extend(breaches);
        findings.calls.extend(calls);
        findings.prints |= prints;
        findings.reads |= reads;
        self.spellings.borrow_mut().extend(helper.spellings.into_inner());
    }
}

type Reading<'r, T> = dyn Fn(&Reader, Pair) -> Read<T> + Sync + 'r;
