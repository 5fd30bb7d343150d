//! A [`Task`] that is written as straight-line code.
//!
//! Work of several nested loops is hard to read once it is cut into states by hand. An `async` block
//! lets the compiler do that: it awaits [`Budget::spend`] after each piece of work, and is suspended
//! there when the slice is used up. Nothing else is ever awaited, so no runtime is needed.

use std::cell::{Cell, RefCell};
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use super::Task;

/// The link between the work and whoever polls it.
#[derive(Clone, Default)]
pub struct Budget {
    /// What is left of the present slice.
    left: Rc<Cell<u64>>,
    activity: Rc<RefCell<Option<String>>>,
}

impl Budget {
    /// Books `work`, in plain steps. If that uses the slice up, it returns in the next.
    pub async fn spend(&self, work: u64) {
        self.left.set(self.left.get().saturating_sub(work));
        std::future::poll_fn(|_| if self.left.get() == 0 { Poll::Pending } else { Poll::Ready(()) }).await
    }

    /// Says what the work is doing.
    pub fn tell(&self, activity: String) {
        self.activity.replace(Some(activity));
    }

    /// Polls a task to its end, a `piece` of work at a time.
    pub async fn finish<T: Task<()>>(&self, mut task: T, piece: u64) -> T::Outcome {
        loop {
            let polled = task.poll(&mut (), piece);
            self.spend(piece).await;
            if let Poll::Ready(outcome) = polled {
                return outcome;
            }
        }
    }
}

pub struct Sliced<'a, T> {
    work: Pin<Box<dyn Future<Output = T> + 'a>>,
    budget: Budget,
}

impl<'a, T> Sliced<'a, T> {
    pub fn new<F: Future<Output = T> + 'a>(begin: impl FnOnce(Budget) -> F) -> Self {
        let budget = Budget::default();
        Sliced { work: Box::pin(begin(budget.clone())), budget }
    }
}

impl<On, T> Task<On> for Sliced<'_, T> {
    type Outcome = T;

    fn poll(&mut self, _: &mut On, budget: u64) -> Poll<T> {
        self.budget.left.set(budget.max(1));
        self.work.as_mut().poll(&mut Context::from_waker(Waker::noop()))
    }

    fn activity(&self) -> Option<String> {
        self.budget.activity.borrow().clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_pauses_when_a_slice_is_used_up_and_goes_on_from_there() {
        let done = &Cell::new(0);
        let mut task = Sliced::new(|budget| async move {
            for piece in 1..=5 {
                done.set(piece);
                budget.spend(10).await;
            }
            "all"
        });
        let polls = [(); 3].map(|()| (task.poll(&mut (), 20), done.get()));
        assert_eq!(polls, [(Poll::Pending, 2), (Poll::Pending, 4), (Poll::Ready("all"), 5)]);
    }
}
