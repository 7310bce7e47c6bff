//! What the user has asked an examination to do.

use super::question::Question;
use crate::harness::course::Homework;
use crate::harness::topics::{Topic, Topics};
use crate::options::Edition;

pub struct Plan {
    pub homeworks: Vec<&'static Homework>,
    pub edition: Edition,
    pub seed: u64,
    pub count: u64,
    pub first_only: bool,
    /// Whether what the course does not ask for is a fault too.
    pub is_strict: bool,
    pub is_for_compiler: bool,
    /// Empty for all.
    pub only: Topics,
    pub skip: Topics,
}

impl Plan {
    pub fn wants(&self, topic: Topic) -> bool {
        !self.skip.has(topic) && (self.only.is_empty() || self.only.has(topic))
    }

    pub fn can_run(&self, question: &Question) -> bool {
        question.can_be_compiled || !self.is_for_compiler
    }

    /// Whether to get `question` wrong is worth only a note.
    pub fn forgives(&self, question: &Question) -> bool {
        question.is_unasked() && !self.is_strict && !self.only.has(question.topic())
    }
}
