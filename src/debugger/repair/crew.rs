//! Hands orders to workers, and gives their reports back in the same order.

use std::collections::{HashMap, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::task::Poll;
use std::time::Duration;

use super::Problem;
use super::worker::{Order, Report, Worker};
use crate::debugger::Task;
use crate::debugger::sliced::{Budget, Sliced};

/// A worker looks whether the search has ended after this much work.
const SLICE: u64 = 1 << 17;

/// Waiting for a report for this long counts as a whole slice.
const WAIT: Duration = Duration::from_millis(2);
const REPORT_COST: u64 = 1 << 13;

/// The threads that a search may start. With none, it works where it is polled.
#[derive(Clone, Copy)]
pub struct Threads {
    pub count: usize,
    /// Tells whether the thread has started.
    pub start: fn(Box<dyn FnOnce() + Send>) -> bool,
}

impl Threads {
    pub const NONE: Threads = Threads { count: 0, start: |_| false };
}

/// A report with the number of its order, or a worker's panic.
type Delivery = std::thread::Result<(u64, Report)>;

/// Its threads end when it is dropped.
pub struct Crew {
    desk: Arc<Desk>,
    deliveries: Receiver<Delivery>,
    /// Reports that have overtaken the one that is due.
    early: HashMap<u64, Report>,
    given: u64,
    reported: u64,
    /// The only worker of a crew without threads.
    own: Option<Worker>,
}

#[derive(Default)]
struct Desk {
    queue: Mutex<Queue>,
    has_news: Condvar,
}

#[derive(Default)]
struct Queue {
    orders: VecDeque<(u64, Arc<Order>)>,
    is_closed: bool,
}

impl Desk {
    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait_for_order(&self) -> Option<(u64, Arc<Order>)> {
        let waited =
            self.has_news.wait_while(self.queue(), |queue| queue.orders.is_empty() && !queue.is_closed);
        waited.unwrap_or_else(PoisonError::into_inner).orders.pop_front()
    }

    /// A thread's whole life.
    fn serve(&self, problem: Arc<Problem>, deliveries: &Sender<Delivery>) {
        let mut worker = Worker::new(problem);
        while let Some((number, order)) = self.wait_for_order() {
            let worker = &mut worker;
            let mut task = Sliced::new(|budget| async move { worker.carry_out(&order, &budget).await });
            while !self.queue().is_closed {
                if let Poll::Ready(report) = task.poll(&mut (), SLICE) {
                    _ = deliveries.send(Ok((number, report)));
                    break;
                }
            }
        }
    }
}

impl Crew {
    pub fn new(problem: &Arc<Problem>, threads: Threads) -> Self {
        let (desk, (sender, deliveries)) = (Arc::<Desk>::default(), channel());
        let start = |_: &usize| {
            let (desk, problem, sender) = (Arc::clone(&desk), Arc::clone(problem), sender.clone());
            (threads.start)(Box::new(move || {
                if let Err(panic) = catch_unwind(AssertUnwindSafe(|| desk.serve(problem, &sender))) {
                    _ = sender.send(Err(panic));
                }
            }))
        };
        let own = ((0..threads.count).filter(start).count() == 0).then(|| Worker::new(Arc::clone(problem)));
        Crew { desk, deliveries, early: HashMap::new(), given: 0, reported: 0, own }
    }

    pub fn give(&mut self, orders: &[Arc<Order>]) {
        self.desk.queue().orders.extend((self.given..).zip(orders.iter().cloned()));
        self.given += orders.len() as u64;
        self.desk.has_news.notify_all();
    }

    /// The report on the earliest order that has had none. There must be such an order.
    pub async fn report(&mut self, budget: &Budget) -> Report {
        let due = self.reported;
        self.reported += 1;
        budget.spend(REPORT_COST).await;
        if let Some(worker) = &mut self.own {
            let (_, order) = self.desk.queue().orders.pop_front().expect("an order has been given");
            return worker.carry_out(&order, budget).await;
        }
        loop {
            if let Some(report) = self.early.remove(&due) {
                return report;
            }
            match self.deliveries.recv_timeout(WAIT) {
                Ok(delivery) => self.early.extend([delivery.unwrap_or_else(|panic| resume_unwind(panic))]),
                Err(_) => budget.spend(u64::MAX).await,
            }
        }
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        *self.desk.queue() = Queue { orders: VecDeque::new(), is_closed: true };
        self.desk.has_news.notify_all();
    }
}
