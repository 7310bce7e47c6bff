//! A counterexample for the viewer. It is derived as marking derived it, so no other fault gets in its way.

use super::cases;
use super::marks::{Fault, Kind};
use crate::explain::Replay;
use crate::explain::recording::{Data, record_by_rules, record_typing};
use crate::options::Options;
use crate::rulebook::rule::Relation;
use crate::rulebook::{Rulebook, language};
use crate::runtime::{Buffer, Input, Interrupt};
use crate::session::Entry;
use crate::source::Source;
use crate::syntax::Form;

/// So many judgements show how a derivation goes round, and any browser's stack holds them.
const START_OF_ENDLESS: u64 = 100;

impl Fault<'_> {
    /// None for a typing that never ends, of which no judgement is finished.
    pub fn recording(&self, rules: &Rulebook, interrupt: &Interrupt) -> Option<Data> {
        let is_endless = matches!(self.kind, Kind::Endless);
        let options = Options { max_steps: is_endless.then_some(START_OF_ENDLESS), ..cases::options() };
        let source = Source::new("counterexample.cc", &*self.program);
        let entry = Entry::file(&source, Some(language()), Form::Program, options.variant(), None).ok()?;
        let choice = self.stand_ins.choice();
        if self.relation == Relation::Typing {
            let program = entry.typable(options).ok().filter(|_| !is_endless)?;
            return record_typing(rules, choice, &program, &entry.unit.listing, interrupt).ok();
        }
        let input = Input::recorded(self.input.split_whitespace().map(String::from).collect());
        let mut replay = Replay::new(entry.job(options).ok()?, input, interrupt);
        let mut recording = record_by_rules(rules, choice, &mut replay, &mut Buffer::default()).ok()?;
        let error = recording.result.take().and_then(Result::err);
        recording.end_with("", error.as_ref());
        Some(recording.data)
    }
}
