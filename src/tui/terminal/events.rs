//! Reads keys and clicks on a thread of its own, and converts them to the screen's events.

use std::io;
use std::sync::atomic::Ordering;
use std::sync::mpsc::Sender;
use std::time::Duration;

use crossterm::event::{
    self, Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::{Ended, LENT, Message, READING, Stopping};
use crate::core::Heading;
use crate::tui::event::{self as own, Button, Key, Mouse, MouseKind};

/// How long lending the terminal may have to wait for a read.
const POLL: Duration = Duration::from_millis(100);

pub fn forward(sender: &Sender<Message>) {
    loop {
        let events = match read() {
            Ok(events) => events,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(_) => return drop(sender.send(Message::End(Ended::TerminalGone))),
        };
        for event in events.into_iter().filter_map(convert) {
            let message = match event {
                own::Event::Key(Key { code: own::KeyCode::Char('z'), ctrl: true, .. }) => {
                    Message::Suspend(Stopping::Job)
                }
                event => Message::Event(event),
            };
            if sender.send(message).is_err() {
                return;
            }
        }
    }
}

fn convert(event: Event) -> Option<own::Event> {
    match event {
        Event::Key(key) if !key.is_release() => Some(own::Event::Key(convert_key(key))),
        Event::Mouse(mouse) => convert_mouse(mouse).map(own::Event::Mouse),
        Event::Paste(text) => Some(own::Event::Paste(text)),
        Event::Resize(width, height) => Some(own::Event::Resize(width, height)),
        _ => None,
    }
}

fn convert_key(KeyEvent { code, modifiers, .. }: KeyEvent) -> Key {
    let code = match code {
        KeyCode::Char(symbol) => own::KeyCode::Char(symbol),
        KeyCode::F(number) => own::KeyCode::F(number),
        KeyCode::Enter => own::KeyCode::Enter,
        KeyCode::Esc => own::KeyCode::Esc,
        KeyCode::Tab => own::KeyCode::Tab,
        KeyCode::BackTab => own::KeyCode::BackTab,
        KeyCode::Backspace => own::KeyCode::Backspace,
        KeyCode::Delete => own::KeyCode::Delete,
        KeyCode::Up => own::KeyCode::Arrow(Heading::N),
        KeyCode::Down => own::KeyCode::Arrow(Heading::S),
        KeyCode::Left => own::KeyCode::Arrow(Heading::W),
        KeyCode::Right => own::KeyCode::Arrow(Heading::E),
        KeyCode::PageUp => own::KeyCode::Page(Heading::N),
        KeyCode::PageDown => own::KeyCode::Page(Heading::S),
        KeyCode::Home => own::KeyCode::Page(Heading::W),
        KeyCode::End => own::KeyCode::Page(Heading::E),
        _ => own::KeyCode::Other,
    };
    // Windows reports AltGr, which types a character, as both Ctrl and Alt.
    let is_alt_graph = cfg!(windows) && modifiers.contains(KeyModifiers::CONTROL | KeyModifiers::ALT);
    let holds = |modifier| modifiers.contains(modifier) && !is_alt_graph;
    Key {
        code,
        ctrl: holds(KeyModifiers::CONTROL),
        alt: holds(KeyModifiers::ALT),
        shift: holds(KeyModifiers::SHIFT),
    }
}

fn convert_mouse(MouseEvent { kind, column, row, modifiers }: MouseEvent) -> Option<Mouse> {
    let convert_button = |button| match button {
        MouseButton::Left => Button::Left,
        MouseButton::Middle => Button::Middle,
        MouseButton::Right => Button::Right,
    };
    let kind = match kind {
        MouseEventKind::Down(button) => MouseKind::Press(convert_button(button)),
        MouseEventKind::Drag(button) => MouseKind::Drag(convert_button(button)),
        MouseEventKind::Up(_) => MouseKind::Release,
        MouseEventKind::ScrollUp => MouseKind::Wheel(Heading::N),
        MouseEventKind::ScrollDown => MouseKind::Wheel(Heading::S),
        MouseEventKind::ScrollLeft => MouseKind::Wheel(Heading::W),
        MouseEventKind::ScrollRight => MouseKind::Wheel(Heading::E),
        MouseEventKind::Moved => return None,
    };
    Some(Mouse { kind, at: Position::new(column, row), shift: modifiers.contains(KeyModifiers::SHIFT) })
}

fn read() -> io::Result<Vec<Event>> {
    if LENT.load(Ordering::SeqCst) {
        std::thread::sleep(POLL / 5);
        return Ok(Vec::new());
    }
    let _reading = READING.lock();
    let mut events = Vec::from_iter(event::poll(POLL)?.then(event::read).transpose()?);
    if events.first().and_then(Event::as_key_event).is_some_and(|key| key.code == KeyCode::Esc) {
        // A poll of no time at all would not look at what has been read already.
        while event::poll(Duration::from_millis(1))? {
            events.push(event::read()?);
        }
    }
    Ok(rejoin_escapes(&events))
}

/// Where an Esc comes together with a key whose code begins with another, crossterm takes the two
/// for one, and the rest of the code for typed characters. This makes the key of them again.
fn rejoin_escapes(mut events: &[Event]) -> Vec<Event> {
    let mut whole = Vec::new();
    while let [first, rest @ ..] = events {
        whole.push(first.clone());
        events = rest;
        if first.as_key_event().is_none_or(|key| key.code != KeyCode::Esc) {
            continue;
        }
        let typed: Vec<char> = rest.iter().map_while(character).collect();
        let length = match typed[..] {
            ['O', _, ..] => 2,
            ['[', ref code @ ..] => {
                code.iter().position(|end| ('@'..='~').contains(end)).map_or(0, |end| end + 2)
            }
            _ => 0,
        };
        events = &rest[length..];
        match String::from_iter(typed[..length].iter().skip(1)).as_str() {
            "200~" => {
                whole.push(Event::Paste(typed[length..].iter().collect()));
                events = &rest[typed.len()..];
            }
            code => whole.extend(key_of(code).map(|key| Event::Key(key.into()))),
        }
    }
    whole
}

fn character(event: &Event) -> Option<char> {
    match event.as_key_event()?.code {
        KeyCode::Enter => Some('\n'),
        KeyCode::Tab => Some('\t'),
        code => code.as_char(),
    }
}

/// The key that an escape sequence stands for. Only keys that the screen uses are known.
fn key_of(code: &str) -> Option<KeyCode> {
    Some(match code {
        "A" => KeyCode::Up,
        "B" => KeyCode::Down,
        "C" => KeyCode::Right,
        "D" => KeyCode::Left,
        "H" | "1~" | "7~" => KeyCode::Home,
        "F" | "4~" | "8~" => KeyCode::End,
        "Z" => KeyCode::BackTab,
        "3~" => KeyCode::Delete,
        "5~" => KeyCode::PageUp,
        "6~" => KeyCode::PageDown,
        "P" | "11~" => KeyCode::F(1),
        "15~" => KeyCode::F(5),
        "20~" => KeyCode::F(9),
        "21~" => KeyCode::F(10),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys(text: &str) -> Vec<Event> {
        let code = |symbol| match symbol {
            '␛' => KeyCode::Esc,
            '→' => KeyCode::Right,
            '⇟' => KeyCode::PageDown,
            _ => KeyCode::Char(symbol),
        };
        text.chars().map(|symbol| Event::Key(code(symbol).into())).collect()
    }

    #[test]
    fn modifiers_are_kept_and_what_the_screen_has_no_use_for_is_dropped() {
        let mut key = KeyEvent::new(KeyCode::Char('s'), KeyModifiers::CONTROL);
        assert_eq!(convert(Event::Key(key)), Some(own::Event::Key(Key::control('s'))));
        key.kind = event::KeyEventKind::Release;
        assert_eq!(convert(Event::Key(key)), None);
        let mouse =
            |kind| convert_mouse(MouseEvent { kind, column: 3, row: 4, modifiers: KeyModifiers::SHIFT });
        let wheel = mouse(MouseEventKind::ScrollDown).unwrap();
        assert_eq!((wheel.at, wheel.wheel()), (Position::new(3, 4), Some(Heading::E)));
        assert_eq!(mouse(MouseEventKind::Moved), None);
    }

    #[test]
    fn a_key_after_an_escape_is_never_typed_as_its_code() {
        assert_eq!(rejoin_escapes(&keys("␛[Cs␛OC␛[6~␛[<0;5;5Mx␛s[C")), keys("␛→s␛→␛⇟␛x␛s[C"));
        assert_eq!(
            rejoin_escapes(&keys("␛[200~qy")),
            [keys("␛"), vec![Event::Paste("qy".to_owned())]].concat()
        );
    }
}
