//! Makes a generated program smaller, for as long as it keeps some property.

use super::generate::{Piece, Sample, Sort};
use crate::diagnostic::Error;

/// Tries smaller programs, outermost changes first, until none `still_differs`. If trying is `costly`, only
/// statements are removed.
pub fn shrink(
    mut best: Sample,
    costly: bool,
    mut still_differs: impl FnMut(&Sample) -> Result<bool, Error>,
) -> Result<Sample, Error> {
    loop {
        let before = (best.text(), best.x);
        let mut index = 0;
        while let Some(piece) = best.root.nth(index) {
            let mut improved = false;
            for replacement in replacements(piece, costly) {
                let mut candidate = best.clone();
                candidate.root.replace(index, replacement);
                improved = still_differs(&candidate)?;
                if improved {
                    best = candidate;
                    break;
                }
            }
            index += usize::from(!improved);
        }
        for x in [0, 1, -1].into_iter().filter(|x: &i64| before.1.is_some_and(|old| old.abs() > x.abs())) {
            let candidate = Sample { x: Some(x), ..best.clone() };
            if still_differs(&candidate)? {
                best = candidate;
                break;
            }
        }
        if before == (best.text(), best.x) {
            return Ok(best);
        }
    }
}

/// What could stand in the place of `piece`. Each is strictly simpler, so shrinking ends.
fn replacements(piece: &Piece, costly: bool) -> Vec<Piece> {
    let mut all = Vec::new();
    if piece.sort == Sort::List {
        let length = piece.parts.len();
        let without = |start: usize, size: usize| {
            piece.with_parts([&piece.parts[..start], &piece.parts[(start + size).min(length)..]].concat())
        };
        for size in [length, length / 2, 1].into_iter().filter(|&size| size > 0) {
            all.extend((0..length).step_by(size).rev().map(|start| without(start, size)));
        }
        // A compound statement may give way to the statements inside it.
        for (index, part) in piece.parts.iter().enumerate() {
            let spliced = |inner: &Piece| {
                piece.with_parts([&piece.parts[..index], &inner.parts, &piece.parts[index + 1..]].concat())
            };
            all.extend(part.nearest(Sort::List).into_iter().filter(|_| part.sort == Sort::Stmt).map(spliced));
        }
    } else if piece.sort != Sort::Other && !costly {
        let literals = piece.sort.literals().iter().map(|text| Piece::leaf(piece.sort, *text));
        let converted = if piece.sort == Sort::Double { piece.nearest(Sort::Int) } else { Vec::new() };
        all.extend(
            literals
                .chain(piece.nearest(piece.sort).into_iter().chain(converted).cloned())
                .filter(|simpler| simpler.weight() < piece.weight()),
        );
    }
    all
}
