//! The work of answering one question.

use std::task::{Poll, ready};

use super::backtrack::{Backtrack, Link};
use super::{Answer, Cause, Hops, Maker, Question, Series};
use crate::core::{Inspect, Pace, Place, Recipe, Spelling, Target, Text, Transfer};
use crate::debugger::{Completion, Task};
use crate::history::{Moment, Timeline};

/// A shorter series is easier to read unfolded.
const LEAST_SERIES: u64 = 6;

/// The search for where a series began is given up after this much work, a few hundredths of a second.
const MAX_SERIES_WORK: u64 = 1 << 23;

const MAX_INPUT_SHOWN: usize = 24;

/// Whether to look for a series that the maker ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Folding {
    Always,
    Never,
    /// Of an operand within a series that has been unfolded.
    Unless(Spelling),
}

enum Phase {
    Follow,
    /// A moment goes to the maker's step, to see its operands.
    Visit(Transfer, Moment),
    Count {
        maker: Box<Maker>,
        series: Series,
        work: u64,
    },
}

/// The task that answers one question.
pub struct Inquiry {
    pub question: Question,
    folding: Folding,
    search: Option<Backtrack>,
    hops: Hops,
    phase: Phase,
}

impl Inquiry {
    pub fn new(timeline: &Timeline, question: Question, folding: Folding) -> Self {
        let search = question.place.map(|place| Backtrack::new(timeline, place, question.step));
        Inquiry { question, folding, search, hops: Hops::default(), phase: Phase::Follow }
    }

    /// The part of the past that is behind it.
    pub fn searched(&self) -> Completion {
        Completion::between(self.question.step, 0, self.search.as_ref().map_or(0, Backtrack::step))
    }

    fn find_cause(&mut self, timeline: &Timeline, mut budget: u64) -> Poll<Cause> {
        let Some(search) = &mut self.search else { return Poll::Ready(Cause::Nowhere) };
        loop {
            match &mut self.phase {
                Phase::Follow => match ready!(search.next(timeline, &mut budget)) {
                    Link::Store(hop) if hop.is_move => self.hops.add(hop),
                    Link::Moves(count) => self.hops.count += count,
                    Link::Store(store) => self.phase = Phase::Visit(store, search.moment_before_store()),
                    Link::Edit { step } => return Poll::Ready(Cause::Edit { step }),
                    Link::Start(place) => return Poll::Ready(Cause::Start(place)),
                },
                Phase::Visit(store, moment) if moment.step < store.round.step => {
                    let pace = Pace::new(budget.max(1), store.round.step - moment.step);
                    let (_, work) = moment.explore(timeline.inputs(), pace, &Default::default());
                    let Some(left) = budget.checked_sub(work) else { return Poll::Pending };
                    budget = left;
                }
                Phase::Visit(store, moment) => {
                    let maker = Box::new(describe(*store, moment, timeline));
                    let is_unfolded =
                        [Folding::Never, Folding::Unless(store.round.spelling)].contains(&self.folding);
                    if is_unfolded || store.from.is_none() {
                        return Poll::Ready(Cause::Made(maker));
                    }
                    let series = Series { first: *store, count: 1, is_whole: false };
                    self.phase = Phase::Count { maker, series, work: 0 };
                }
                Phase::Count { maker, series, work } => {
                    let before = budget;
                    let link = search.next(timeline, &mut budget);
                    *work += before - budget;
                    match link {
                        Poll::Pending if *work < MAX_SERIES_WORK => return Poll::Pending,
                        Poll::Pending => {}
                        Poll::Ready(Link::Store(hop)) if hop.is_move => continue,
                        Poll::Ready(Link::Moves(_)) => continue,
                        Poll::Ready(Link::Store(store))
                            if store.round.spelling == maker.store.round.spelling =>
                        {
                            *series = Series {
                                first: store,
                                count: series.count + 1,
                                is_whole: store.from.is_none(),
                            };
                            if !series.is_whole {
                                continue;
                            }
                        }
                        Poll::Ready(_) => series.is_whole = true,
                    }
                    maker.series = Some(*series).filter(|series| series.count >= LEAST_SERIES);
                    return Poll::Ready(Cause::Made(maker.clone()));
                }
            }
        }
    }
}

impl Task for Inquiry {
    type Outcome = Answer;

    fn poll(&mut self, timeline: &mut Timeline, budget: u64) -> Poll<Answer> {
        let cause = ready!(self.find_cause(timeline, budget));
        Poll::Ready(Answer { hops: std::mem::take(&mut self.hops), cause })
    }

    fn completion(&self, _: &Timeline) -> Option<Completion> {
        Some(self.searched())
    }
}

/// `moment` is at the step of `store`, and takes that step.
fn describe(store: Transfer, moment: &mut Moment, timeline: &Timeline) -> Maker {
    let (view, read) = (moment.view(), moment.io.read);
    let recipe = match store.to {
        Place::Course { .. } => Recipe { text: view.preview().text, ..view.recipe(None) },
        place => view.recipe(Some(place)),
    };
    let course = Question::about_place(Place::Course { owner: view.ip().map_or(1, |ip| ip.id) }, moment.step);
    let ask = |&operand: &Target| Question::about(operand, moment.view(), moment.step);
    let operands = recipe.operands.iter().map(ask).collect();
    let mut output = Vec::new();
    moment.explore_writing(timeline.inputs(), Pace::ONE_STEP, &Default::default(), &mut output);
    let quoted = |bytes: &[u8]| Text::from(&*String::from_utf8_lossy(bytes)).brief(MAX_INPUT_SHOWN);
    let value = match store.to {
        Place::Output(_) => Some(quoted(&output)),
        place => value_in(place, moment.before_edits().as_ref().unwrap_or(moment).view()),
    };
    let recipe = match &timeline.inputs().input[read..moment.io.read] {
        [] => recipe.text,
        input => format!("{} {}", recipe.text, quoted(input)),
    };
    Maker { store, recipe, value, operands, course, series: None }
}

fn value_in(place: Place, view: &dyn Inspect) -> Option<String> {
    let target = match place {
        Place::Slot { index, .. } => Target::Stack(view.depth().checked_sub(index + 1)?),
        _ => place.as_target(view.layout())?,
    };
    Some(Question::about(target, view, 0)).filter(|asked| asked.place == Some(place))?.value
}
