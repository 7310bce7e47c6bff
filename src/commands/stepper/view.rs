//! What the stepper shows of a moment.

use std::collections::HashSet;

use owo_colors::Style;

use crate::commands::Console;
use crate::explain::timeline::{FrameView, Moment, Timeline};
use crate::runtime::Cell;
use crate::source::Span;
use crate::syntax::Listing;
use crate::text::{clip, count, escape, join, thousands, width, wrap};

/// Lines of source on each side of the current one.
const CONTEXT: usize = 2;
const OUTPUT_LINES: usize = 5;
/// Variables of one block on the usual screen; `env` shows all.
const VARIABLES: usize = 30;

/// In ASCII, the sign at the end of a cut line is wider.
fn room(console: &Console) -> usize {
    console.columns() - if console.ascii { 3 } else { 0 }
}

/// A moment, cut to the height of the screen so that the current line stays on it.
pub fn screen(timeline: &Timeline, console: &Console) -> String {
    let now = &timeline.now;
    let (place, output) = (place(now, console), output(now, console));
    let mut calls = calls(&now.frames, timeline, console, VARIABLES);
    // An error is reported below, and then comes the prompt.
    let error =
        now.end.as_ref().and_then(|end| end.as_ref().err()).map_or(0, |error| error.to_string().lines().count() + 2);
    let taken = place.lines().count() + output.lines().count() + error + 2;
    let free = console.frontend.screen().rows.map_or(usize::MAX, |rows| rows.saturating_sub(taken).max(3));
    if calls.len() > free {
        calls.truncate(free - 1);
        calls.push("… `where` shows the rest …\n".into());
    }
    place + &calls.concat() + &output
}

/// The step, and the source around it.
pub fn place(now: &Moment, console: &Console) -> String {
    let heading = console.paint(&clip(&heading(now), room(console)), Style::new().bold());
    let source = now.mark.as_ref().map_or(String::new(), |(listing, span)| excerpt(listing, *span, console));
    format!("{heading}\n{source}")
}

fn output(now: &Moment, console: &Console) -> String {
    let lines: Vec<&str> = now.output.lines().collect();
    let hidden = lines.len().saturating_sub(OUTPUT_LINES);
    let mut text = String::from(match lines.len() {
        0 => "",
        1..=OUTPUT_LINES => "output:\n",
        _ => "output ends:\n",
    });
    for line in &lines[hidden..] {
        text += &format!("  {}\n", clip(&escape(line), room(console) - 2));
    }
    text
}

fn heading(now: &Moment) -> String {
    let step = thousands(now.position);
    let state = match (&now.end, &now.done) {
        (Some(Ok(value)), _) => {
            let value = value.iter().map(|value| format!(", with the value {}", value.brief(60))).collect::<String>();
            format!("finished after {}{value}", count(now.position, "step"))
        }
        (Some(Err(_)), _) => format!("step {step} failed"),
        (None, Some(row)) => format!("step {step}: {}", row.text(60)),
        (None, None) if now.position == 0 => "step 0: at the start".into(),
        (None, None) => format!("step {step}"),
    };
    now.cause.iter().fold(state, |state, cause| format!("{cause}; {state}"))
}

/// The lines around `span`, with it marked.
fn excerpt(listing: &Listing, span: Span, console: &Console) -> String {
    let source = &listing.source;
    let current = source.line(span);
    let last = (current + CONTEXT).min(source.line_count()).max(current);
    let digits = last.to_string().len();
    let room = self::room(console).saturating_sub(digits + 6);
    let shown = |span: Span| escape(&clip(source.slice(span), room).replace('\t', "    ")).into_owned();
    let mut text = String::new();
    for number in current.saturating_sub(CONTEXT).max(1)..=last {
        let mut line = source.line_span(number);
        if number != current {
            text += format!("   {number:>digits$} | {}", clip(&shown(line), room)).trim_end();
            text.push('\n');
            continue;
        }
        // In a long line, start near the mark.
        if (span.start - line.start) as usize > room * 2 / 3 {
            line.start = source.text.ceil_char_boundary(span.start as usize - room / 3) as u32;
        }
        let before = width(&shown(Span { end: span.start, ..line })).min(room - 1);
        let marked = width(&shown(Span { end: span.end.min(line.end), ..span })).clamp(1, room - before);
        let style = Style::new().yellow().bold();
        text += &format!("{} {number:>digits$} | {}\n", console.paint("=>", style), clip(&shown(line), room));
        text += &format!("   {:digits$} | {}{}\n", "", " ".repeat(before), console.paint(&"^".repeat(marked), style));
    }
    text
}

pub fn all_calls(frames: &[FrameView], timeline: &Timeline, console: &Console) -> String {
    calls(frames, timeline, console, usize::MAX).concat()
}

/// The lines for the calls in progress, innermost first, each with up to `most` variables of each block.
fn calls(frames: &[FrameView], timeline: &Timeline, console: &Console, most: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut above = None;
    for frame in frames {
        if let Some(skipped) =
            above.replace(frame.depth).map(|above| above - frame.depth - 1).filter(|&skipped| skipped > 0)
        {
            lines.push(format!("… {} …", count(skipped, "more call")));
        }
        lines.push(match &frame.call {
            Some((call, site)) => format!("in {call}, called at {}", escape(site)),
            None if timeline.replay.job.program.is_main => "in main()".into(),
            None => "at the top level".into(),
        });
        for (depth, block) in blocks(frame, most).iter().enumerate().filter(|(_, block)| !block.is_empty()) {
            let indent = "  ".repeat(depth.min(6) + 1);
            lines.extend(wrap(block, room(console) - indent.len()).into_iter().map(|line| format!("{indent}{line}")));
        }
    }
    lines.iter().map(|line| format!("{}\n", clip(line, room(console)))).collect()
}

/// Each block's variables as a line.
fn blocks(frame: &FrameView, most: usize) -> Vec<String> {
    let mut inner = HashSet::new();
    let mut lines: Vec<String> = frame
        .blocks
        .iter()
        .rev()
        .map(|block| {
            let hidden = block.len().saturating_sub(most);
            let variables = block[hidden..].iter().map(|variable| {
                let equals = if let Cell::Unset = variable.cell { "" } else { "= " };
                let shadowed = if inner.insert(&variable.name) { "" } else { " (shadowed)" };
                format!("{} {equals}{}{shadowed}", variable.name, variable.text)
            });
            join((hidden > 0).then(|| format!("… {hidden} more")).into_iter().chain(variables), ", ")
        })
        .collect();
    lines.reverse();
    lines
}
