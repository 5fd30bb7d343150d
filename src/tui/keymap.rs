//! The one table of keys, from which the help and the manual's page come.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::core::Heading;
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
    Edit,
    Undo,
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
pub static KEYMAP: [(&str, &[Binding]); 4] = {
    use Action::*;
    use Key::{Control, Plain};
    [
        ("Move in time", &[
            bind("s S", "step / back (100s: 100 steps)",
                &[(letter('s'), Step(Forward)), (Plain(KeyCode::F(10)), Step(Forward)), (letter('S'), Step(Backward))]),
            bind("n N", "skip blanks: forwards / back", &[(letter('n'), Next(Forward)), (letter('N'), Next(Backward))]),
            bind("c C", "run to a stop: forwards / back",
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
            bind("e", "edit by typing", &[(letter('e'), Edit)]),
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
            bind("Tab", "next pane", &[(Plain(KeyCode::Tab), Focus(Forward)), (Plain(KeyCode::BackTab), Focus(Backward))]),
            bind("f", "follow the IP, DP or nothing", &[(letter('f'), Follow)]),
            bind("z m", "zoom out / heat map", &[(letter('z'), Zoom), (letter('m'), Heat)]),
            bind("! F", "next warning / apply its fix", &[(letter('!'), Warning), (letter('F'), Remedy)]),
        ]),
        ("File and more", &[
            bind("Ctrl-U", "undo the last edit", &[(Control('u'), Undo)]),
            bind("Ctrl-S", "write edits to the file", &[(Control('s'), Write)]),
            bind("R", "reload the file", &[(letter('R'), Reload)]),
            bind(":", "type a command", &[(letter(':'), CommandLine)]),
            bind("?", "help", &[(letter('?'), Help), (Plain(KeyCode::F(1)), Help)]),
            bind("q", "quit", &[(letter('q'), Quit)]),
        ]),
    ]
};

/// The character that a key types, if it is no chord. AltGr counts as both Ctrl and Alt.
pub fn typed(event: KeyEvent) -> Option<char> {
    let chord =
        event.modifiers.contains(KeyModifiers::CONTROL) != event.modifiers.contains(KeyModifiers::ALT);
    event.code.as_char().filter(|_| !chord)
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
