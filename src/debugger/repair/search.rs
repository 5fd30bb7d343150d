//! The stages of the search, and how they share its allowance of work.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::candidates::{Candidate, Candidates, MAX_CANDIDATES};
use super::crew::Crew;
use super::field::{Field, Survivors};
use super::survey::Survey;
use super::trial::{End, Patience};
use super::worker::{Errand, Order, Outcome, Report};
use super::{Change, Close, Findings, Problem, Prospect, Threads, changed};
use crate::debugger::Program;
use crate::debugger::sliced::{Budget, Sliced};

/// A stage gives way to the next at this patience, or at twice the failing run's work if that is more.
/// Its survivors go on beside stage 3, with one part in `LATE_SHARE` of the work.
const LEAST_HORIZON: u64 = 1 << 17;
const LATE_SHARE: u64 = 6;

/// The same for the pairs that go on from one single change.
const LEAST_PAIR_HORIZON: u64 = 1 << 10;

/// Once there is a fix, one more round is run, and further ones while they cost no more than this.
const CHEAP_ROUND: u64 = 1 << 21;

/// The program itself first gets this much work. It gets a long turn if it has not ended by then, and
/// no single change mends it.
const QUICK_JUDGEMENT: u64 = 1 << 20;

/// No one piece of work gets more than a quarter of what is left, nor more than this.
const LONGEST_TURN: u64 = 1 << 31;

/// An order has at most this many candidates, and about this much work.
const ORDER_LENGTH: u64 = 256;
const ORDER_WORK: u64 = 1 << 18;

/// Stage 3 goes on from this many single changes at once.
const BASES_AT_ONCE: usize = 4;

/// The task that searches, and keeps `findings` up to date.
pub fn search(problem: Problem, threads: Threads, findings: Rc<RefCell<Findings>>) -> Sliced<'static, ()> {
    Sliced::new(|budget| async move {
        let (problem, program) = (Arc::new(problem), Rc::clone(findings.borrow().program()));
        let crew = Crew::new(&problem, threads);
        let mut search = Search {
            problem,
            program,
            crew,
            budget,
            findings,
            lead: Lead::default(),
            late: Survivors::default(),
        };
        let close = search.go_through_stages().await.err().unwrap_or(Close::TriedAll);
        search.findings.borrow_mut().close = Some(close);
    })
}

/// Whatever ends the search early is an error to the stages.
type Searched<T> = Result<T, Close>;

struct Search {
    problem: Arc<Problem>,
    program: Rc<Program>,
    crew: Crew,
    budget: Budget,
    findings: Rc<RefCell<Findings>>,
    lead: Lead,
    /// The survivors of earlier stages.
    late: Survivors,
}

/// The failing run that candidates are tried on first: the one that fails soonest.
#[derive(Clone, Copy, Default)]
struct Lead {
    case: usize,
    step: u64,
    work: u64,
    nearness: usize,
    end: End,
}

impl Search {
    async fn go_through_stages(&mut self) -> Searched<()> {
        self.judge(QUICK_JUDGEMENT).await?;
        let mut survey = self.try_single_changes().await?;
        if self.lead.end == End::Undecided && !self.has_fix() {
            self.judge(self.long_turn()).await?;
            if self.lead.end != End::Undecided {
                self.late = Survivors::default();
                survey = self.try_single_changes().await?;
            }
        }
        if !self.has_fix() {
            self.findings.borrow_mut().tally.stage = 2;
            self.try_stage(Candidates::new(&self.program, &survey).moves()).await?;
        }
        if !self.has_fix() {
            self.findings.borrow_mut().tally.stage = 3;
            self.try_pairs(survey).await?;
        }
        Ok(())
    }

    /// Runs the program itself on every case, and chooses the lead.
    async fn judge(&mut self, work: u64) -> Searched<()> {
        let (count, work) = (self.problem.cases.len(), work.min(self.work_left()));
        let patience = Patience::new(work, work.saturating_mul(4).min(self.work_left()));
        let orders = (0..count).map(|case| Order { base: None, case, patience, errand: Errand::Judge });
        let mut leads = Vec::new();
        for (order, Report { work, outcomes, .. }) in self.carry_out(orders.collect()).await? {
            for outcome in outcomes {
                self.findings.borrow_mut().tally.is_by_chance |= outcome.is_by_chance;
                let Outcome { end, step, nearness, .. } = outcome;
                match end {
                    End::Passed => {}
                    End::LacksInput => return Err(Close::LacksInput),
                    End::Failed | End::Endless | End::Undecided => {
                        leads.push(Lead { case: order.case, step, work, nearness, end })
                    }
                }
            }
        }
        let lead = leads.into_iter().min_by_key(|lead| (lead.end == End::Undecided, lead.work));
        self.findings.borrow_mut().tally.is_program_undecided =
            lead.is_some_and(|lead| lead.end == End::Undecided);
        self.lead = lead.ok_or(Close::NoneNeeded)?;
        Ok(())
    }

    async fn try_single_changes(&mut self) -> Searched<Arc<Survey>> {
        // The last step is one that may fail, and so is not counted.
        let order = self.order(None, 0, Errand::Survey(self.lead.step + 1));
        let survey =
            self.carry_out(vec![order]).await?.pop().map(|(_, report)| report.survey).unwrap_or_default();
        self.findings.borrow_mut().tally.stage = 1;
        self.findings.borrow_mut().tally.tried = 0;
        self.try_stage(Candidates::new(&self.program, &survey).single_changes(false)).await?;
        Ok(Arc::new(survey))
    }

    async fn try_stage(&mut self, candidates: Vec<Candidate>) -> Searched<()> {
        let is_cut_short = candidates.len() == MAX_CANDIDATES;
        let horizon = match self.lead {
            _ if self.has_last_step() => u64::MAX,
            // Only a run that comes to an end tells how long a right one may take.
            Lead { end: End::Failed, work, .. } => LEAST_HORIZON.max(2 * work),
            _ => LEAST_HORIZON,
        };
        let survivors =
            self.run_rounds(vec![Field::new(None, candidates, self.first_patience(), horizon)]).await?;
        self.set_aside(survivors);
        if is_cut_short { Err(Close::UsedAllowance) } else { Ok(()) }
    }

    fn set_aside(&mut self, survivors: Vec<Field>) {
        survivors.into_iter().for_each(|field| self.late.push(field));
        self.findings.borrow_mut().tally.undecided = self.late.count();
    }

    /// Stage 3, and beside it the survivors of the stages before.
    async fn try_pairs(&mut self, survey: Arc<Survey>) -> Searched<()> {
        let bases = self.bases(survey).await?;
        let (mut bases, start, mut late_work) = (bases.chunks(BASES_AT_ONCE), self.work(), 0);
        while !self.has_fix() {
            let due = ((self.work() - start) / LATE_SHARE).saturating_sub(late_work);
            if let Some(field) = self.late.take_next(if bases.len() == 0 { u64::MAX } else { due }) {
                let before = self.work();
                let survivors = self.run_rounds(vec![field.for_one_round()]).await?;
                self.set_aside(survivors);
                late_work += self.work() - before;
            } else if let Some(bases) = bases.next() {
                self.go_on_from(bases).await?;
            } else {
                break;
            }
        }
        Ok(())
    }

    /// The single changes, the most promising first.
    async fn bases(&mut self, survey: Arc<Survey>) -> Searched<Vec<Change>> {
        let candidates = Candidates::new(&self.program, &survey).single_changes(true);
        let patience = (self.long_turn() / 32 / (candidates.len() as u64 + 1)).clamp(1 << 8, 1 << 12);
        let appraise = |some: &[Candidate]| {
            self.order(None, patience, Errand::Appraise(some.to_vec(), Arc::clone(&survey)))
        };
        let orders = candidates.chunks(order_length(patience)).map(appraise).collect();
        let mut prospects = Vec::from_iter(
            self.carry_out(orders).await?.into_iter().flat_map(|(_, report)| report.prospects),
        );
        let promise = self.problem.tactics.promise;
        prospects.sort_by(|a: &Prospect, b| promise(b).total_cmp(&promise(a)));
        Ok(prospects.into_iter().map(|prospect| prospect.change).collect())
    }

    /// Tries every second change on top of each of `bases`.
    async fn go_on_from(&mut self, bases: &[Change]) -> Searched<()> {
        let judge = |&base: &Change| self.order(Some(base), 4 * LEAST_PAIR_HORIZON, Errand::Judge);
        let judged = self.carry_out(bases.iter().map(judge).collect()).await?;
        let runs = Vec::from_iter(
            judged
                .iter()
                .filter_map(|(order, report)| Some((order.base, report.outcomes.first()?, report.work))),
        );
        let surveys = runs
            .iter()
            .map(|&(base, outcome, _)| self.order(base, 0, Errand::Survey(outcome.step + 1)))
            .collect();
        let mut fields = Vec::new();
        for (&(base, outcome, work), (_, report)) in runs.iter().zip(self.carry_out(surveys).await?) {
            let Some(program) = changed(&self.program, base) else { continue };
            let mut candidates = Candidates::new(&program, &report.survey).single_changes(true);
            // A second change in the same cell is a single one, and a dialect always comes first.
            candidates
                .retain(|own| own.change.cell().is_some_and(|at| Some(at) != base.and_then(Change::cell)));
            let horizon = LEAST_PAIR_HORIZON.max(if outcome.end == End::Failed { work } else { 0 });
            fields.push(Field::new(base, candidates, self.first_patience(), horizon));
        }
        let survivors = self.run_rounds(fields).await?;
        self.set_aside(survivors);
        Ok(())
    }

    /// Gives the candidates more and more patience. Returns the fields that have passed their horizon.
    async fn run_rounds(&mut self, mut fields: Vec<Field>) -> Searched<Vec<Field>> {
        let (mut survivors, mut rounds_with_fix) = (Vec::new(), 0);
        while !fields.is_empty() {
            self.run_round(&mut fields).await?;
            rounds_with_fix += u32::from(self.has_fix());
            fields.retain(|field| !field.candidates.is_empty());
            let most = match rounds_with_fix {
                1.. if self.has_last_step() => u64::MAX,
                0 | 1 if self.findings.borrow().tally.stage == 1 => self.long_turn(),
                0 | 1 => self.long_turn() / 4,
                _ => CHEAP_ROUND,
            };
            let is_over = |field: &mut Field| field.has_passed_horizon() || field.cost_of_round() > most;
            survivors.extend(fields.extract_if(.., is_over));
        }
        Ok(survivors)
    }

    async fn run_round(&mut self, fields: &mut [Field]) -> Searched<()> {
        let (mut orders, mut owners) = (Vec::new(), Vec::new());
        for (index, field) in fields.iter_mut().enumerate() {
            let (candidates, patience) = field.begin_round();
            for some in candidates.chunks(order_length(patience)) {
                orders.push(self.order(field.base, patience, Errand::Try(some.to_vec())));
                owners.push(index);
            }
        }
        for (index, (order, report)) in owners.into_iter().zip(self.carry_out(orders).await?) {
            let Errand::Try(candidates) = &order.errand else { continue };
            let survivors =
                candidates.iter().zip(report.outcomes).filter(|(_, outcome)| outcome.end == End::Undecided);
            fields[index].candidates.extend(survivors.map(|(candidate, _)| *candidate));
        }
        Ok(())
    }

    fn order(&self, base: Option<Change>, patience: u64, errand: Errand) -> Order {
        Order { base, case: self.lead.case, patience: Patience::new(patience, self.work_left()), errand }
    }

    /// Takes the reports in order, so that the allowance ends at the same one with any number of threads.
    async fn carry_out(&mut self, orders: Vec<Order>) -> Searched<Vec<(Arc<Order>, Report)>> {
        let orders = Vec::from_iter(orders.into_iter().map(Arc::new));
        self.crew.give(&orders);
        let mut done = Vec::new();
        for order in orders {
            if self.work_left() == 0 {
                return Err(Close::UsedAllowance);
            }
            let mut report = self.crew.report(&self.budget).await;
            self.take_in(&order, &mut report);
            done.push((order, report));
        }
        Ok(done)
    }

    fn take_in(&self, order: &Order, report: &mut Report) {
        let mut findings = self.findings.borrow_mut();
        findings.tally.work += report.work;
        let Errand::Try(candidates) = &order.errand else { return };
        let has_fix = report.outcomes.iter().any(|outcome| outcome.fix.is_some());
        for (candidate, outcome) in candidates.iter().zip(&mut report.outcomes) {
            findings.tally.tried += u64::from(order.patience.silent == self.first_patience());
            findings.tally.lacks_input |= outcome.end == End::LacksInput;
            if let Some(fix) = outcome.fix.take() {
                findings.add_fix(*fix);
            } else if order.base.is_none() && outcome.nearness > self.lead.nearness {
                findings.add_suspect(candidate.change, outcome.nearness - self.lead.nearness);
            }
        }
        if has_fix {
            findings.rank();
        }
    }

    fn first_patience(&self) -> u64 {
        self.problem.tactics.first_patience
    }

    fn has_fix(&self) -> bool {
        !self.findings.borrow().fixes().is_empty()
    }

    /// Whether the user has said how many steps a candidate has. Each then gets them all.
    fn has_last_step(&self) -> bool {
        self.problem.last_step != u64::MAX
    }

    fn work(&self) -> u64 {
        self.findings.borrow().tally.work
    }

    fn long_turn(&self) -> u64 {
        (self.work_left() / 4).min(LONGEST_TURN)
    }

    fn work_left(&self) -> u64 {
        self.findings.borrow().tally.allowance.saturating_sub(self.work())
    }
}

fn order_length(patience: u64) -> usize {
    (ORDER_WORK / patience).clamp(1, ORDER_LENGTH) as usize
}
