//! Draws the README's animated picture from the real screen:
//! `cargo run --example picture > assets/screen.svg`.

use std::time::Duration;

use gridbug::internals::{Options, load, offscreen};
use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

const COLUMNS: u16 = 88;
const ROWS: u16 = 24;
const CELL_WIDTH: usize = 9;
const CELL_HEIGHT: usize = 18;
const PAPER: &str = "#16161e";
const INK: &str = "#d7d7d7";
const FRAME: Duration = Duration::from_millis(200);

/// Keys to press, and the frames to show after them.
const FILM: [(&str, usize); 5] = [("1500s", 1), ("p", 24), ("Space . 2j b c", 7), ("P", 12), ("Space m", 10)];

fn main() -> Result<(), gridbug::Error> {
    let debugger = load("bounce.bf", include_bytes!("../assets/examples/bounce.bf"), Options::default())?;
    let mut screen = offscreen(debugger, COLUMNS, ROWS);
    let mut frames = Vec::new();
    for (keys, count) in FILM {
        screen.press(keys);
        for _ in 0..count {
            frames.push(screen.draw().clone());
            screen.wait(FRAME / 2);
            screen.wait(FRAME / 2);
        }
    }
    let (width, height) = (usize::from(COLUMNS) * CELL_WIDTH + 20, usize::from(ROWS) * CELL_HEIGHT + 20);
    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="-10 -10 {width} {height}" width="{width}" font-size="15" fill="{INK}" font-family="DejaVu Sans Mono,Menlo,Consolas,monospace">"#
    );
    println!(r#"<rect x="-10" y="-10" width="{width}" height="{height}" rx="8" fill="{PAPER}"/>"#);
    (0..ROWS).for_each(|row| print_row(&frames, row));
    println!("</svg>");
    Ok(())
}

/// Each piece of a row is drawn once, and is shown in the frames that have it.
fn print_row(frames: &[Buffer], row: u16) {
    let pieces: Vec<Vec<String>> = frames.iter().map(|frame| pieces_of(frame, row)).collect();
    let mut distinct = pieces.concat();
    // Backgrounds sort before texts, and so lie under them.
    distinct.sort();
    distinct.dedup();
    let mut groups: Vec<(Vec<bool>, String)> = Vec::new();
    for piece in distinct {
        let shown: Vec<bool> = pieces.iter().map(|frame| frame.contains(&piece)).collect();
        match groups.iter_mut().find(|(same, group)| *same == shown && group[..2] == piece[..2]) {
            Some((_, group)) => *group += &piece,
            None => groups.push((shown, piece)),
        }
    }
    for (shown, group) in groups {
        let state = |frame: usize| if shown[frame] { "inline" } else { "none" };
        let switches = (0..shown.len()).filter(|&frame| frame == 0 || shown[frame] != shown[frame - 1]);
        let (values, times): (Vec<_>, Vec<_>) =
            switches.map(|frame| (state(frame), format!("{:.3}", frame as f64 / shown.len() as f64))).unzip();
        let (values, times, length) =
            (values.join(";"), times.join(";"), FRAME.as_secs_f64() * shown.len() as f64);
        let animation = format!(
            r#"<animate attributeName="display" values="{values}" keyTimes="{times}" dur="{length:.1}s" repeatCount="indefinite"/>"#
        );
        println!(
            r#"<g display="{}">{}{group}</g>"#,
            state(0),
            if shown.contains(&false) { &animation } else { "" }
        );
    }
}

fn pieces_of(frame: &Buffer, row: u16) -> Vec<String> {
    let cells: Vec<(usize, &Cell)> =
        (0..COLUMNS).map(|column| (usize::from(column) * CELL_WIDTH, &frame[(column, row)])).collect();
    let (top, mut pieces) = (usize::from(row) * CELL_HEIGHT, Vec::new());
    for run in cells.chunk_by(|(_, a), (_, b)| a.style() == b.style()) {
        let (left, cell) = run[0];
        let (mut ink, mut paper) = (hex(cell.fg, INK), hex(cell.bg, PAPER));
        if cell.modifier.contains(Modifier::REVERSED) {
            std::mem::swap(&mut ink, &mut paper);
        }
        if paper != PAPER {
            pieces.push(format!(
                r#"<rect x="{left}" y="{top}" width="{}" height="{CELL_HEIGHT}" fill="{paper}"/>"#,
                run.len() * CELL_WIDTH
            ));
        }
        let whole: String = run.iter().map(|(_, cell)| cell.symbol()).collect();
        let (text, indent) = (whole.trim(), whole.len() - whole.trim_start().len());
        let weight = if cell.modifier.contains(Modifier::BOLD) { r#" font-weight="bold""# } else { "" };
        if !text.is_empty() {
            // The length is given, since viewers differ in their fonts' widths.
            let (x, y, length) = (left + indent * CELL_WIDTH, top + 14, text.chars().count() * CELL_WIDTH);
            let text = text.replace('&', "&amp;").replace('<', "&lt;").replace(' ', "\u{a0}");
            pieces.push(format!(
                r#"<text x="{x}" y="{y}" textLength="{length}" fill="{ink}"{weight}>{text}</text>"#
            ));
        }
    }
    pieces
}

/// A colour of the 256-colour palette's cube or grey ramp.
fn hex(color: Color, default: &str) -> String {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    let [red, green, blue] = match color {
        Color::Indexed(grey @ 232..) => [8 + 10 * (grey - 232); 3],
        Color::Indexed(index @ 16..) => {
            [(index - 16) / 36, (index - 16) / 6 % 6, (index - 16) % 6].map(level)
        }
        _ => return default.to_owned(),
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}
