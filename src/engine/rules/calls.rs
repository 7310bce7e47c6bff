//! The rule for calls, and its variations by name and by need.

use super::{Evaluator, Observer, Outcome, Step};
use crate::check::tree::{Call, Function, Slot};
use crate::memory::with_room_for_call;
use crate::options::{CallBy, Order};
use crate::runtime::{Cell, Reason, Run};
use crate::source::Span;
use crate::value::Value;

impl<'j, O: Observer> Evaluator<'j, '_, '_, O> {
    /// Call: each argument, then the body in an environment of the parameters alone.
    pub(super) fn call(&mut self, call: &'j Call) -> Run<Value> {
        let function = &**self.job.functions.get(call.function);
        self.pass_arguments(call, function)?;
        if self.replay_ends() || !self.runtime.meter.enter(call.levels) {
            return Err(self.runtime.meter.refusal(call.levels, call.span));
        }
        let frame = self.env.push_frame(function, call);
        let result = with_room_for_call(|| self.body(function))
            .unwrap_or_else(|| Err(Reason::NoStack.at(function.definition.function.name)));
        self.runtime.meter.leave(call.levels);
        // After a fault the environment stays as it was, for whoever asks what went wrong.
        let value = result.map_err(|fault| self.env.leave_with(fault, frame))?;
        self.env.pop_frame();
        self.step(Step::Leave(function, &value), call.span)?;
        Ok(value)
    }

    fn pass_arguments(&mut self, call: &'j Call, function: &'j Function) -> Run<()> {
        let first = self.env.push_parameters(function);
        if self.job.semantics.options.call != CallBy::Value {
            return Ok(());
        }
        let count = call.arguments.len();
        for turn in 0..count {
            let index = if self.job.semantics.options.order == Order::Left { turn } else { count - 1 - turn };
            let value = self.eval(&call.arguments[index])?;
            self.env.pass(first + index, value);
        }
        Ok(())
    }

    fn body(&mut self, function: &'j Function) -> Run<Value> {
        self.step(Step::Enter, function.definition.function.name)?;
        let Some(body) = &function.body else { return Err(Reason::no_result(function)) };
        match self.exec(body)? {
            Outcome::Return(value) => Ok(value),
            _ => function.default_result().ok_or_else(|| Reason::no_result(function)),
        }
    }

    /// Evaluates a delayed argument where it was written. By need, the parameter then keeps the value.
    pub(super) fn force(&mut self, parameter: Slot, name: Span) -> Run<Value> {
        let (call, argument) = self.env.argument(parameter);
        self.tick(name)?;
        if !self.runtime.meter.has_room(call.levels) {
            return Err(Reason::StackFull.at(name));
        }
        self.runtime.meter.hold(call.levels as isize);
        let callee = self.env.visit_caller();
        let source = &self.env.listing().source;
        let result =
            with_room_for_call(|| self.eval(argument)).unwrap_or_else(|| Err(Reason::NoStack.at(argument.span)));
        self.runtime.meter.hold(-(call.levels as isize));
        let result = result.and_then(|value| self.step(Step::Argument(&value), argument.span).map(|()| value));
        let value = result.map_err(|fault| fault.within(source))?;
        self.env.make_current(callee);
        if self.job.semantics.options.call == CallBy::Need {
            self.store(parameter, Cell::Value(value.clone()));
        }
        Ok(value)
    }
}
