//! `heat`: the heat map as a table. It shares its count with the screen's.

use std::fmt::Write;

use super::{Refusal, Reply, Session};
use crate::core::MAX_VISITED_CELLS;
use crate::core::words::grouped;

impl Session {
    /// Does a slice of the job, and answers once that is done.
    pub(super) fn count_heat(&mut self, budget: u64) -> Result<(), Refusal> {
        let Some(heat) = self.analyses.count_heat(self.workspace.run.timeline_mut(), budget) else {
            return Ok(());
        };
        self.job = None;
        if heat.has_overflowed() {
            let limit = grouped(MAX_VISITED_CELLS);
            return Err(
                format!("more cells have run than the limit of {limit}; ask at an earlier step").into()
            );
        }
        let mut cells: Vec<_> = heat.cells().collect();
        cells.sort_unstable_by_key(|(at, _)| at.reading_order());
        let mut table = String::new();
        cells.iter().for_each(|(at, runs)| _ = writeln!(table, "{}\t{}\t{runs}", at.x, at.y));
        match table.pop() {
            Some(_) => self.reply(Reply::Table { title: "Heat", columns: &["x", "y", "runs"], rows: table }),
            None => self.notice("no cell has run before step 0".to_owned()),
        }
        Ok(())
    }
}
