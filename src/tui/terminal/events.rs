//! Reads keys and clicks, on a thread of its own.

use std::io;
use std::sync::atomic::Ordering;
use std::sync::mpsc::Sender;
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers, MouseEventKind};

use super::{Ended, LENT, Message, READING, Stopping};

/// How long lending the terminal may have to wait for a read.
const POLL: Duration = Duration::from_millis(100);

pub fn forward(sender: &Sender<Message>) {
    loop {
        let events = match read() {
            Ok(events) => events,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(_) => return drop(sender.send(Message::End(Ended::TerminalGone))),
        };
        for event in events {
            let message = match event {
                Event::Key(key) if key.kind == KeyEventKind::Release => continue,
                Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved => continue,
                Event::Key(key)
                    if key.code == KeyCode::Char('z') && key.modifiers.contains(KeyModifiers::CONTROL) =>
                {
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
    Ok(mended(&events))
}

/// Where an Esc comes together with a key whose code begins with another, crossterm takes the two
/// for one, and the rest of the code for typed characters. This makes the key of them again.
fn mended(mut events: &[Event]) -> Vec<Event> {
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

/// Of those that are bound.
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
    fn a_key_after_an_escape_is_never_typed_as_its_code() {
        assert_eq!(mended(&keys("␛[Cs␛OC␛[6~␛[<0;5;5Mx␛s[C")), keys("␛→s␛→␛⇟␛x␛s[C"));
        assert_eq!(mended(&keys("␛[200~qy")), [keys("␛"), vec![Event::Paste("qy".to_owned())]].concat());
    }
}
