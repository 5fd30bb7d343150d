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
    /// The fixes, or else the suspects.
    Fixes,
    /// The version that `compare` has compared this one with.
    Other,
    Cases,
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

    /// The panes that Tab reaches, in its order.
    pub const FOCUSABLE: [Pane; 12] = {
        use Pane::*;
        [Code, Why, Fixes, Data, Output, Cases, State, Pointers, List, Stops, Changes, Logs]
    };
}

/// The rows that a pane asks for, borders included.
#[derive(Clone, Copy, Debug)]
pub struct HeightRange {
    pub pane: Pane,
    pub least: u16,
    pub fair: u16,
    pub most: u16,
}

pub fn beside(area: Rect, right_width: u16) -> [Rect; 2] {
    Layout::horizontal([Constraint::Fill(1), Constraint::Length(right_width)]).areas(area)
}

pub fn above(area: Rect, bottom_height: u16) -> [Rect; 2] {
    Layout::vertical([Constraint::Fill(1), Constraint::Length(bottom_height)]).areas(area)
}

/// Stacks panes in the order of `ranges`, which is also their priority after `focus`. One whose
/// least does not fit is left out. The legend only gets what the others can spare.
pub fn stack(area: Rect, ranges: &[HeightRange], focus: Pane) -> Vec<(Pane, Rect)> {
    let (mut heights, mut free) = (vec![0; ranges.len()], area.height);
    let mut order: Vec<usize> = (0..ranges.len()).collect();
    order.sort_by_key(|&index| ranges[index].pane != focus);
    for legend_turn in [false, true] {
        for &index in &order {
            if (ranges[index].pane == Pane::Legend) == legend_turn && ranges[index].least <= free {
                heights[index] = ranges[index].least;
                free -= heights[index];
            }
        }
        let goal = |range: &HeightRange| if legend_turn { range.most } else { range.fair };
        while let Some(index) = (0..ranges.len())
            .filter(|&index| free > 0 && (1..goal(&ranges[index])).contains(&heights[index]))
            .min_by_key(|&index| heights[index] - ranges[index].least)
        {
            heights[index] += 1;
            free -= 1;
        }
    }
    // What is left over goes to the panes that have more to show. The rest makes the column end level with the others.
    use Pane::{Cases, Changes, Code, Data, Fixes, Legend, List, Logs, Other, Output, Why};
    const STRETCHY: [Pane; 11] = [Why, Logs, Code, Data, Other, Fixes, Output, Changes, List, Legend, Cases];
    let mut shown: Vec<usize> = (0..ranges.len()).rev().filter(|&index| heights[index] > 0).collect();
    let rank = |pane| STRETCHY.iter().position(|&own| own == pane).unwrap_or(usize::MAX);
    shown.sort_by_key(|&index| rank(ranges[index].pane));
    for &index in &shown {
        let more = ranges[index].most.saturating_sub(heights[index]).min(free);
        heights[index] += more;
        free -= more;
    }
    if let Some(&index) = shown.first() {
        heights[index] += free;
    }
    let mut top = area.y;
    let placed = ranges.iter().zip(heights).filter(|&(_, height)| height > 0).map(|(range, height)| {
        top += height;
        (range.pane, Rect { y: top - height, height, ..area })
    });
    placed.collect()
}
