//! Reading a list of statements, with any [pieces](super::pieces) that were cut out of it.

use std::ops::Range;

use super::ast::Findings;
use super::pieces::Omissions;
use super::reader::{Pair, Parts, Read, Reader};
use super::{complete_pairs, file_rule};
use crate::memory::can_reserve;
use crate::parallel;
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

    /// Adds what is in `pieces` to `list`, reading them on several cores.
    fn share_out<T: Send>(&self, pieces: &[Range<usize>], read: &Reading<T>, list: &mut Vec<T>) -> Read<()> {
        let threads = if can_reserve(1 << 30) { parallel::cores().min(MOST_THREADS) } else { 1 };
        let new_helper = self.helpers();
        let read_one = |index: usize| {
            let mut helper = new_helper();
            helper.read_piece(pieces[index].clone(), read).map(|items| Some((items, helper)))
        };
        for (_, (items, helper)) in parallel::each(threads, pieces.len(), false, read_one)? {
            list.extend(items);
            self.take_over(helper);
        }
        Ok(())
    }

    fn read_piece<T>(&mut self, piece: Range<usize>, read: &Reading<T>) -> Read<Vec<T>> {
        self.omissions = Omissions::of_all_before(piece.start);
        let miscut = || self.error(Span::default(), "the text was cut in the wrong place");
        let pairs = complete_pairs(file_rule(self.lang), &self.source.text[piece.clone()]).ok_or_else(miscut)?;
        let (mut list, mut end) = (Vec::with_capacity(pairs.len()), 0);
        for item in Parts::from(pairs) {
            end = self.span(&item).end as usize;
            list.push(read(self, item)?);
        }
        if end == piece.end { Ok(list) } else { Err(miscut()) }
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
