//! Ways to choose one thing for each place, without taking all the combinations where those are too many.

/// More than an operator needs to meet every pair of types.
const MOST_COMBINATIONS: usize = 260;

/// The first choice in every place; then those that differ from that in one place; then in two, and so on.
pub fn nearest_first<T>(places: &[Vec<T>]) -> Vec<Vec<&T>> {
    let Some(firsts) = places.iter().map(|choices| choices.first()).collect::<Option<Vec<&T>>>() else {
        return Vec::new();
    };
    // With each comes the first place that may still change.
    let (mut all, mut done) = (vec![(firsts, 0)], 0);
    while done < all.len() && all.len() < MOST_COMBINATIONS {
        let (chosen, from) = all[done].clone();
        for place in from..places.len() {
            for other in &places[place][1..] {
                let mut changed = chosen.clone();
                changed[place] = other;
                all.push((changed, place + 1));
            }
        }
        done += 1;
    }
    all.into_iter().take(MOST_COMBINATIONS).map(|(chosen, _)| chosen).collect()
}

/// Each choice of the first place that has several meets each choice of every later place.
pub fn meetings<'t, T>(places: &[&'t Vec<T>]) -> Vec<Vec<&'t T>> {
    let leader = places.iter().position(|choices| choices.len() > 1).unwrap_or(0);
    let rounds = places.iter().skip(leader + 1).map(|choices| choices.len()).max().unwrap_or(1);
    let mut all = Vec::new();
    for lead in 0..places.get(leader).map_or(1, |choices| choices.len()) {
        for round in 0..rounds {
            // The later places turn at different speeds, so that they meet each other too.
            let index = |place: usize| if place <= leader { lead } else { round + lead * (place - leader - 1) };
            all.push(
                places.iter().enumerate().map(|(place, choices)| &choices[index(place) % choices.len()]).collect(),
            );
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn few_combinations_are_all_taken_and_many_by_their_distance() {
        assert_eq!(nearest_first(&[vec![0, 1], vec![0, 1]]), [[&0, &0], [&1, &0], [&0, &1], [&1, &1]]);
        let places = vec![vec![0, 1, 2]; 9];
        let distances: Vec<usize> =
            nearest_first(&places).iter().map(|chosen| chosen.iter().filter(|choice| ***choice != 0).count()).collect();
        assert!(distances.is_sorted() && distances.len() == MOST_COMBINATIONS);
        assert_eq!(distances.iter().filter(|distance| **distance == 2).count(), 36 * 4);
    }

    #[test]
    fn a_condition_meets_every_part_in_either_branch() {
        let (only, tests, branches) = (vec![7], vec![0, 1, 2], vec![0, 1, 2, 3, 4]);
        let all = meetings(&[&only, &tests, &branches, &branches]);
        for place in [2, 3] {
            let pairs: std::collections::HashSet<_> = all.iter().map(|chosen| (chosen[1], chosen[place])).collect();
            assert_eq!((pairs.len(), all.len()), (15, 15));
        }
    }
}
