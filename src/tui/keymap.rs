//! The one table of keys, from which the help and the manual's page come.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::core::{Axis, Heading};
use crate::debugger::Direction::{self, Backward, Forward};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Step(Direction),
    Next(Direction),
    Continue(Direction),
    Play(Direction),
    PlayOrPause,
    Faster,
    Slower,
    GotoStart,
    GotoEnd,
    Jump(Direction),
    Mark,
    NextMark(Direction),
    Until,
    Origin,
    Why,
    WhyOperand,
    Break,
    BreakIf,
    Watch,
    WatchAll,
    Log,
    LogValues,
    CellChanges,
    Name,
    Move(Heading),
    Page(Heading),
    CursorToIp,
    CursorToDp,
    Focus(Direction),
    Choose,
    Remove,
    Follow,
    Zoom,
    Heat,
    Warning,
    Remedy,
    Loop,
    WholeScreen,
    Unwrap,
    Find,
    FindNext,
    CursorTo,
    Edit { flows: bool },
    Select,
    Paste,
    InsertLine(Axis),
    RemoveLine(Axis),
    Editor,
    Picker,
    Undo,
    Redo,
    Write,
    Reload,
    CommandLine,
    Help,
    Cancel,
    CancelOrQuit,
    Quit,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Key {
    Plain(KeyCode),
    Control(char),
}

const fn letter(letter: char) -> Key {
    Key::Plain(KeyCode::Char(letter))
}

pub struct Binding {
    pub label: &'static str,
    pub doc: &'static str,
    keys: &'static [(Key, Action)],
}

const fn bind(label: &'static str, doc: &'static str, keys: &'static [(Key, Action)]) -> Binding {
    Binding { label, doc, keys }
}

#[rustfmt::skip]
pub static KEYMAP: [(&str, &[Binding]); 5] = {
    use Action::*;
    use Key::{Control, Plain};
    [
        ("Move in time", &[
            bind("s S", "step / back (100s: 100 steps)",
                &[(letter('s'), Step(Forward)), (Plain(KeyCode::F(10)), Step(Forward)), (letter('S'), Step(Backward))]),
            bind("n N", "skip blanks: forwards / back", &[(letter('n'), Next(Forward)), (letter('N'), Next(Backward))]),
            bind("c C", "run to a stop: ahead / back",
                &[(letter('c'), Continue(Forward)), (Plain(KeyCode::F(5)), Continue(Forward)), (letter('C'), Continue(Backward))]),
            bind("p P", "play forwards / backwards", &[(letter('p'), Play(Forward)), (letter('P'), Play(Backward))]),
            bind("Space", "pause or resume", &[(letter(' '), PlayOrPause)]),
            bind("+ -", "play faster / slower", &[(letter('+'), Faster), (letter('='), Faster), (letter('-'), Slower)]),
            bind("g G", "first / furthest step", &[(letter('g'), GotoStart), (letter('G'), GotoEnd)]),
            bind("< >", "take a jump back / redo it",
                &[(letter('<'), Jump(Backward)), (Control('o'), Jump(Backward)), (letter('>'), Jump(Forward))]),
            bind("M [ ]", "mark a step / go to marks",
                &[(letter('M'), Mark), (letter('['), NextMark(Backward)), (letter(']'), NextMark(Forward))]),
            bind("O", "find an endless loop", &[(letter('O'), Loop)]),
            bind("Esc", "interrupt, or close", &[(Plain(KeyCode::Esc), Cancel), (Control('c'), CancelOrQuit)]),
        ]),
        ("At the cursor", &[
            bind("b B", "breakpoint / with a condition",
                &[(letter('b'), Break), (Plain(KeyCode::F(9)), Break), (letter('B'), BreakIf)]),
            bind("w W", "watch this cell / all data", &[(letter('w'), Watch), (letter('W'), WatchAll)]),
            bind("t T", "log here / choosing the values", &[(letter('t'), Log), (letter('T'), LogValues)]),
            bind("o", "go back to what wrote this", &[(letter('o'), Origin)]),
            bind("y Y", "why: this value / next operand", &[(letter('y'), Why), (letter('Y'), WhyOperand)]),
            bind("u", "run until this cell", &[(letter('u'), Until)]),
            bind("/", "list only this cell's changes", &[(letter('/'), CellChanges)]),
            bind("a", "give this cell a name", &[(letter('a'), Name)]),
            bind("Enter", "choose a row, or show a value", &[(Plain(KeyCode::Enter), Choose)]),
            bind("d", "delete the chosen stop point", &[(letter('d'), Remove), (Plain(KeyCode::Delete), Remove)]),
        ]),
        ("Look around", &[
            bind("hjkl", "or arrows: move the cursor", &[
                (letter('h'), Move(Heading::W)), (Plain(KeyCode::Left), Move(Heading::W)),
                (letter('j'), Move(Heading::S)), (Plain(KeyCode::Down), Move(Heading::S)),
                (letter('k'), Move(Heading::N)), (Plain(KeyCode::Up), Move(Heading::N)),
                (letter('l'), Move(Heading::E)), (Plain(KeyCode::Right), Move(Heading::E)),
            ]),
            bind("HJKL", "move it by a page", &[
                (letter('H'), Page(Heading::W)), (Plain(KeyCode::Home), Page(Heading::W)),
                (letter('J'), Page(Heading::S)), (Plain(KeyCode::PageDown), Page(Heading::S)),
                (letter('K'), Page(Heading::N)), (Plain(KeyCode::PageUp), Page(Heading::N)),
                (letter('L'), Page(Heading::E)), (Plain(KeyCode::End), Page(Heading::E)),
            ]),
            bind(". ,", "cursor to the IP / the DP", &[(letter('.'), CursorToIp), (letter(','), CursorToDp)]),
            bind("@", "cursor to X,Y", &[(letter('@'), CursorTo)]),
            bind("Ctrl-F", "find in the code (; next one)", &[(Control('f'), Find), (letter(';'), FindNext)]),
            bind("Tab", "next pane", &[(Plain(KeyCode::Tab), Focus(Forward)), (Plain(KeyCode::BackTab), Focus(Backward))]),
            bind("Z \\", "whole screen / unwrap output", &[(letter('Z'), WholeScreen), (letter('\\'), Unwrap)]),
            bind("f", "follow the IP, DP or nothing", &[(letter('f'), Follow)]),
            bind("z m", "zoom out / heat map", &[(letter('z'), Zoom), (letter('m'), Heat)]),
            bind("! F", "next warning / apply its fix", &[(letter('!'), Warning), (letter('F'), Remedy)]),
        ]),
        ("Edit", &[
            bind("i", "type, following the arrows", &[(letter('i'), Edit { flows: true })]),
            bind("e", "type straight on, or set data", &[(letter('e'), Edit { flows: false })]),
            bind("_ |", "insert a row / a column", &[(letter('_'), InsertLine(Axis::Y)), (letter('|'), InsertLine(Axis::X))]),
            bind("D X", "remove the row / the column", &[(letter('D'), RemoveLine(Axis::Y)), (letter('X'), RemoveLine(Axis::X))]),
            bind("v", "select: copy, move, turn", &[(letter('v'), Select)]),
            bind("V", "paste the block (or Ctrl-V)", &[(letter('V'), Paste), (Control('v'), Paste)]),
            bind("Ctrl-U", "undo the last action", &[(Control('u'), Undo)]),
            bind("Ctrl-R", "redo it", &[(Control('r'), Redo)]),
            bind("E", "open $EDITOR at the cursor", &[(letter('E'), Editor)]),
        ]),
        ("File and more", &[
            bind("Ctrl-S", "write edits to the file", &[(Control('s'), Write)]),
            bind("R", "reload the file", &[(letter('R'), Reload)]),
            bind(":", "type a command", &[(letter(':'), CommandLine)]),
            bind("?", "help", &[(letter('?'), Help), (Plain(KeyCode::F(1)), Help)]),
            bind("q Q", "quit / pick another program", &[(letter('q'), Quit), (letter('Q'), Picker)]),
        ]),
    ]
};

/// The character that a key types, if it is no chord.
pub fn typed(event: KeyEvent) -> Option<char> {
    let is_chord = event.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT);
    event.code.as_char().filter(|_| !is_chord || is_alt_graph(event))
}

/// Only Windows reports AltGr, as both Ctrl and Alt.
fn is_alt_graph(event: KeyEvent) -> bool {
    cfg!(windows) && event.modifiers.contains(KeyModifiers::CONTROL | KeyModifiers::ALT)
}

/// The key without its Alt. A terminal sends Alt as an Esc before the key, so an Esc that reaches
/// it together with the next key looks the same.
pub fn after_escape(event: KeyEvent) -> Option<KeyEvent> {
    (event.modifiers.contains(KeyModifiers::ALT) && !is_alt_graph(event))
        .then(|| KeyEvent { modifiers: event.modifiers - KeyModifiers::ALT, ..event })
}

/// Some terminals send these control characters for Backspace and Enter.
pub fn canonical(event: KeyEvent) -> KeyEvent {
    let code = match event.code {
        KeyCode::Char('h') if event.modifiers.contains(KeyModifiers::CONTROL) => KeyCode::Backspace,
        KeyCode::Char('j') if event.modifiers.contains(KeyModifiers::CONTROL) => KeyCode::Enter,
        _ => return event,
    };
    KeyEvent { code, modifiers: event.modifiers - KeyModifiers::CONTROL, ..event }
}

pub fn is_control(event: KeyEvent, letter: char) -> bool {
    event.code == KeyCode::Char(letter) && event.modifiers == KeyModifiers::CONTROL
}

pub fn action_of(event: KeyEvent) -> Option<Action> {
    let key = match event.code {
        KeyCode::Char(letter) if is_control(event, letter) => Key::Control(letter),
        KeyCode::Char(_) => letter(typed(event)?),
        code => Key::Plain(code),
    };
    let mut keys = KEYMAP.iter().flat_map(|(_, bindings)| bindings.iter()).flat_map(|binding| binding.keys);
    keys.find(|(bound, _)| *bound == key).map(|&(_, action)| action)
}

pub fn cancels(event: KeyEvent) -> bool {
    matches!(action_of(event), Some(Action::Cancel | Action::CancelOrQuit))
}
