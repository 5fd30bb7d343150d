//! Folds counting loops on a ring of bytes into multiplications.
//!
//! Such a loop only adds constants at fixed distances from the DP, and ends when the DP's byte
//! reaches a goal. If a lap adds an odd amount to that byte, the number of laps can be computed.

use super::builder::Builder;
use super::trace::{Ending, Tracer, Way};
use crate::compiler::ir::{Address, Code, Effect, Op, Operand, Range, Variable};
use crate::compiler::{Compile, Shape};

const MAX_LAP: u64 = 240;

/// For all the loops of a block. A run that has to stop inside one takes this many plain steps.
pub const MAX_LOOPED_STEPS: u64 = 1 << 16;

impl<R: Compile> Tracer<'_, R> {
    /// If the branch on `test` opens a counting loop, takes that in and goes on after it.
    pub(super) fn fold_loop(&mut self, test: Operand, ways: &[Way]) -> Option<()> {
        let (Shape::Ring { length }, [enter, skip]) = (self.builder.context.memory.shape, ways) else {
            return None;
        };
        let goal = goal_of(&mut self.builder, test)?;
        let mut lap = Tracer::new(self.rules, self.builder.context, enter.entry);
        let Ok(Ending::Branch(lap_test, lap_ways)) = lap.run_to_branch(MAX_LAP) else { return None };
        let ([again, leave], body) = (&lap_ways[..], &mut lap.builder) else { return None };
        let only_adds = body.side_exits == 0 && body.effects.is_empty() && body.anchor.is_none();
        if (again.entry, leave.entry) != (enter.entry, skip.entry)
            || !only_adds
            || body.shift.x != 0
            || goal_of(body, lap_test) != Some(goal)
        {
            return None;
        }
        let additions = additions_of(body, length)?;
        let &(_, per_lap) = additions.iter().find(|&&(offset, _)| offset == 0)?;
        let inverse = (1..256).find(|inverse| (inverse * per_lap).rem_euclid(256) == 1)?;
        let (lap_steps, builder) = (body.steps + again.steps, &mut self.builder);
        let most = builder.range(builder.looped).high as u64 + 255 * lap_steps + enter.steps + leave.steps;
        if most > MAX_LOOPED_STEPS {
            return None;
        }

        let counter = builder.dp(0);
        let start = builder.load(counter);
        let product = builder.calculate(Code::Multiply, start.plus(-goal), (256 - inverse).into());
        let laps = builder.wrap(product, 256);
        let shift = builder.shift;
        for (offset, amount) in additions {
            // A store is fenced only where the DP stands.
            builder.shift.x = shift.x + nearest(offset, body.reach, length);
            let address = builder.dp(0);
            if offset == 0 {
                builder.store(address, goal.into());
            } else {
                let total = builder.calculate(Code::Multiply, laps, amount.into());
                builder.add_to(address, total);
            }
        }
        builder.shift = shift;
        if let Some(reach) = body.reach {
            builder.reach_to(shift.x + reach.low);
            builder.reach_to(shift.x + reach.high);
        }

        // The last lap takes the way out in place of the way back.
        let entered = (enter.steps + leave.steps) as i64 - again.steps as i64;
        let outside_laps = builder.select(test, (skip.steps as i64).into(), entered.into());
        let in_laps = builder.calculate(Code::Multiply, laps, (lap_steps as i64).into());
        let steps = builder.calculate(Code::Add, in_laps, outside_laps);
        builder.looped = builder.values.calculate(Code::Add, builder.looped, steps);
        builder.sources.append(&mut body.sources);

        if builder.context.variant.guards.counts_visits {
            let is_entered = builder.not(test);
            let repeats = builder.calculate(Code::Subtract, laps, is_entered);
            let once = [&enter.path[..], &lap.path, &leave.path].concat();
            let repeated = [&again.path[..], &lap.path].concat();
            for (path, times) in [(skip.path.clone(), test), (once, is_entered), (repeated, repeats)] {
                builder.effects.push(Effect::Count(self.loop_paths.len(), times));
                self.loop_paths.push(path.into());
            }
        }
        self.here = skip.entry;
        Some(())
    }
}

/// N, if `test` asks whether the DP's byte is N.
fn goal_of(builder: &mut Builder<'_>, test: Operand) -> Option<i64> {
    let Op { code: Code::Equal, args: [tested, constant, _], .. } = builder.definition(test)? else {
        return None;
    };
    let address = builder.dp(0);
    let byte = builder.load(address);
    (test.offset == 0 && tested == Operand { offset: 0, ..byte })
        .then_some(constant.as_constant()? + byte.offset)
}

/// Each store's distance from the DP and what it adds, if that is all they do.
fn additions_of(lap: &mut Builder<'_>, length: i64) -> Option<Vec<(i64, i64)>> {
    let dp = lap.variable(Variable::DpX);
    let addition = |Address { x, .. }: Address, value: Operand| {
        let (index, value) = (lap.congruent(x, length), lap.congruent(value, 256));
        let loads_itself =
            matches!(lap.definition(value)?, Op { code: Code::Load, args: [from, ..], .. } if from == x);
        (loads_itself && index.register == dp.register).then_some((index.offset, value.offset))
    };
    lap.stores.latest().iter().map(|store| addition(store.address, store.value)).collect()
}

/// `offset`, or the same place one turn of the ring earlier, if the lap went that way.
fn nearest(offset: i64, reach: Option<Range>, length: i64) -> i64 {
    if reach.is_some_and(|reach| offset > reach.high) { offset - length } else { offset }
}
