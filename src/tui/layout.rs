//! Shares the screen out among the panes.

use ratatui::layout::{Constraint, Layout, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Code,
    /// A second view of the code's grid, for the pointer that is out of sight.
    Second,
    /// A grid of numbers, or a tape.
    Data,
    Output,
    Input,
    Logs,
    Why,
    Next,
    State,
    Pointers,
    List,
    Stops,
    Changes,
    Legend,
}

impl Pane {
    pub const COUNT: usize = Pane::Legend as usize + 1;

    /// Those that Tab reaches, in its order.
    pub const FOCUSABLE: [Pane; 10] = [
        Pane::Code,
        Pane::Why,
        Pane::Data,
        Pane::Output,
        Pane::State,
        Pane::Pointers,
        Pane::List,
        Pane::Stops,
        Pane::Changes,
        Pane::Logs,
    ];
}

/// The rows that a pane asks for, borders included.
#[derive(Clone, Copy, Debug)]
pub struct Wish {
    pub pane: Pane,
    pub least: u16,
    pub fair: u16,
    pub most: u16,
}

impl Wish {
    pub fn exactly(pane: Pane, rows: u16) -> Self {
        Wish { pane, least: rows, fair: rows, most: rows }
    }
}

pub fn beside(area: Rect, right_width: u16) -> [Rect; 2] {
    Layout::horizontal([Constraint::Fill(1), Constraint::Length(right_width)]).areas(area)
}

pub fn above(area: Rect, bottom_height: u16) -> [Rect; 2] {
    Layout::vertical([Constraint::Fill(1), Constraint::Length(bottom_height)]).areas(area)
}

/// Stacks panes in the order of `wishes`, which is also their priority after `focus`. One whose
/// least does not fit is left out. The legend only gets what the others can spare.
pub fn stack(area: Rect, wishes: &[Wish], focus: Pane) -> Vec<(Pane, Rect)> {
    let (mut heights, mut free) = (vec![0; wishes.len()], area.height);
    let mut order: Vec<usize> = (0..wishes.len()).collect();
    order.sort_by_key(|&index| wishes[index].pane != focus);
    for legend_turn in [false, true] {
        for &index in &order {
            if (wishes[index].pane == Pane::Legend) == legend_turn && wishes[index].least <= free {
                heights[index] = wishes[index].least;
                free -= heights[index];
            }
        }
        let goal = |wish: &Wish| if legend_turn { wish.most } else { wish.fair };
        while let Some(index) = (0..wishes.len())
            .filter(|&index| free > 0 && (1..goal(&wishes[index])).contains(&heights[index]))
            .min_by_key(|&index| heights[index] - wishes[index].least)
        {
            (heights[index], free) = (heights[index] + 1, free - 1);
        }
    }
    // What is left over goes to the panes that have more to show. The rest makes the column end level with the others.
    const STRETCHY: [Pane; 8] = [
        Pane::Why,
        Pane::Logs,
        Pane::Code,
        Pane::Data,
        Pane::Output,
        Pane::Changes,
        Pane::List,
        Pane::Legend,
    ];
    let mut shown: Vec<usize> = (0..wishes.len()).rev().filter(|&index| heights[index] > 0).collect();
    shown.sort_by_key(|&index| {
        STRETCHY.iter().position(|&own| own == wishes[index].pane).unwrap_or(usize::MAX)
    });
    for &index in &shown {
        let more = wishes[index].most.saturating_sub(heights[index]).min(free);
        (heights[index], free) = (heights[index] + more, free - more);
    }
    shown.first().into_iter().for_each(|&index| heights[index] += free);
    let mut top = area.y;
    let placed = wishes.iter().zip(heights).filter(|&(_, height)| height > 0).map(|(wish, height)| {
        top += height;
        (wish.pane, Rect { y: top - height, height, ..area })
    });
    placed.collect()
}
