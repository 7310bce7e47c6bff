//! Calls. The arguments go straight into the slots that become the callee's parameters.

use std::sync::Arc;

use super::code::Code;
use super::machine::{Machine, Part};
use super::word::{BIG, FAILED, Frame, Word, is_plain};
use crate::memory::with_room_for_call;
use crate::runtime::Reason;
use crate::source::{Source, Span};

pub struct CallSite {
    pub routine: usize,
    /// Statements that put the arguments in their slots, of which the first is `base`.
    pub arguments: Vec<Code>,
    pub base: usize,
    pub levels: usize,
    pub span: Span,
    pub source: Arc<Source>,
}

impl Part for CallSite {
    #[inline(always)]
    fn run(&self, frame: &mut Frame, m: &mut Machine) -> Word {
        for argument in &self.arguments {
            if argument.run(frame, m) == FAILED {
                return FAILED;
            }
        }
        let (routine, frame) = (&m.routines[self.routine], &mut frame[self.base..]);
        if routine.room > frame.len() || !m.meter.enter_shallow(self.levels) {
            return self.near_a_limit(frame, m);
        }
        let word = routine.body.run(frame, m);
        m.meter.leave(self.levels);
        if is_plain(word) { word } else { self.unusual_end(word, frame, m) }
    }
}

impl CallSite {
    /// The same, where the call may be refused, or may need more stack or more slots.
    #[cold]
    #[inline(never)]
    fn near_a_limit(&self, frame: &mut Frame, m: &mut Machine) -> Word {
        if !m.meter.enter(self.levels) {
            return m.fail(m.meter.refusal(self.levels, self.span));
        }
        let routine = &m.routines[self.routine];
        let word = with_room_for_call(|| m.with_slots_for(routine, frame, self.arguments.len()));
        let word = word.unwrap_or_else(|| m.fail(Reason::NoStack.at(routine.function.definition.function.name)));
        m.meter.leave(self.levels);
        if is_plain(word) { word } else { self.unusual_end(word, frame, m) }
    }

    #[cold]
    #[inline(never)]
    fn unusual_end(&self, word: Word, frame: &Frame, m: &mut Machine) -> Word {
        let function = &m.routines[self.routine].function;
        let fault = match (word, function.default_result()) {
            (BIG, _) => return BIG,
            (FAILED, _) => {
                m.add_variables_to_fault(function, frame);
                m.take_fault()
            }
            (_, Some(value)) if function.body.is_some() => return m.word(Ok(value)),
            _ => Reason::no_result(function),
        };
        let outer = m.meter.depth();
        let argument = |index: usize| m.cell(frame, index, function.parameters[index].ty).brief(40);
        let fault = fault.through(function, (&self.source, self.span), outer, argument);
        m.fail(fault)
    }
}
