//! The programs that are yet to be asked, and how several come to share one. Starting an interpreter can take far
//! longer than running a program.

use std::collections::VecDeque;

use super::ledger::Ledger;
use super::plan::Plan;
use super::question::Question;
use super::syllabus::{self, Item, combined};
use crate::harness::topics::Topic;

/// Tries at a random program that avoids the faults found, before giving up on those.
const MOST_TRIES: usize = 400;
const RANDOM_TOGETHER: usize = 8;

/// One program for the interpreter, and the items that it is made of.
pub struct Paper {
    pub question: Question,
    pub items: Vec<Item>,
}

pub struct Papers<'p> {
    plan: &'p Plan,
    pub queue: VecDeque<Item>,
    dice: fastrand::Rng,
}

impl<'p> Papers<'p> {
    pub fn new(plan: &'p Plan, queue: VecDeque<Item>) -> Papers<'p> {
        Papers { plan, queue, dice: fastrand::Rng::with_seed(plan.seed) }
    }

    /// The next item, with as many of those after it as can share its program.
    pub fn next(&mut self, ledger: &mut Ledger) -> Option<Paper> {
        let mut items = vec![self.next_item(ledger).or_else(|| self.random_item(ledger))?];
        let (homework, is_random) = (items[0].question.program.homework, items[0].is_random);
        let most = if is_random { RANDOM_TOGETHER } else { homework.most_probes };
        let mut others = Vec::new();
        while items[0].probe.is_some()
            && items.len() < most
            && others.len() < MOST_TRIES
            && let Some(item) = self.next_item(ledger).or_else(|| is_random.then(|| self.random_item(ledger))?)
        {
            // The probes go in order, so none may pass one that has to be alone.
            let ends_run = item.probe.is_none() && !is_random;
            let can_join = item.probe.is_some() && item.question.program.homework == homework;
            if can_join { &mut items } else { &mut others }.push(item);
            if ends_run {
                break;
            }
        }
        self.put_back(others);
        // What joins the probes may itself be unfair, or too long, or run into a fault.
        loop {
            match combined(&items) {
                Some(question) if items.len() == 1 || ledger.allows(&question) => {
                    return Some(Paper { question, items });
                }
                _ => self.put_back(items.split_off(items.len() * 2 / 3)),
            }
        }
    }

    fn next_item(&mut self, ledger: &mut Ledger) -> Option<Item> {
        while let Some(item) = self.queue.pop_front() {
            let Item { question, background, is_random, .. } = &item;
            let is_admitted = if *is_random {
                ledger.examines(question.topic())
                    && ledger.allows(question)
                    && ledger.obstacles(question, *background).is_empty()
            } else {
                ledger.admits(&item)
            };
            if is_admitted && self.serves_plan(&item) {
                return Some(item);
            }
        }
        None
    }

    fn serves_plan(&self, item: &Item) -> bool {
        let only = self.plan.only;
        let touches_choice = item.is_random && !item.question.topics.shared_with(only).is_empty();
        let is_wanted = self.plan.wants(item.question.topic()) || item.aims().iter().any(|aim| self.plan.wants(aim));
        is_wanted || touches_choice || only.iter().any(Topic::is_of_any_program)
    }

    fn random_item(&mut self, ledger: &mut Ledger) -> Option<Item> {
        let homeworks = &self.plan.homeworks;
        for _ in 0..MOST_TRIES {
            let homework = homeworks[self.dice.u32(..homeworks.len() as u32) as usize];
            self.queue.extend(syllabus::random(homework, self.plan.edition, &mut self.dice));
            if let Some(item) = self.next_item(ledger) {
                return Some(item);
            }
        }
        None
    }

    /// Returns `items` to the front of the queue, each probe before any that is about a later topic.
    pub fn put_back(&mut self, items: Vec<Item>) {
        for item in items.into_iter().rev() {
            let is_probe = item.probe.is_some() && !item.is_random;
            let is_earlier = |other: &Item| is_probe && other.question.topic() < item.question.topic();
            let place = self.queue.iter().take_while(|other| is_earlier(other)).count();
            self.queue.insert(place, item);
        }
    }

    /// Puts `item` after all the probes.
    pub fn put_off(&mut self, item: Item) {
        let place = self.queue.iter().take_while(|item| !item.is_random).count();
        self.queue.insert(place, item);
    }
}
