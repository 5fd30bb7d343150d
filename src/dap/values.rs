//! Reads and sets values, as one of the pointers sees them.

use serde_json::json;

use super::client::Outcome;
use super::threads::pointer;
use crate::core::{Target, Value};
use crate::debugger::{Command, Expression, Session};

/// A larger value is cut short. `print` in the console gives all of it.
const MAX_VALUE_BYTES: usize = 4096;

/// As far as possible, in a form that can be changed and set again.
pub fn shown(session: &Session, target: Option<Target>, value: &Value) -> String {
    let layout = session.layout();
    let is_character = matches!(target, Some(Target::Code(_))) && !layout.code_holds_numbers;
    match value {
        _ if is_character && *value == ' '.into() => "' '".to_owned(),
        _ if is_character => value.brief_as_character(),
        Value::Text(text) if text.len() > MAX_VALUE_BYTES => text.brief(MAX_VALUE_BYTES),
        Value::Text(_) => Expression::of_value(value.clone()).text().to_owned(),
        _ if value.heap_bytes() > MAX_VALUE_BYTES => value.brief(layout.notation),
        _ => value.show(layout.notation),
    }
}

fn value_of(session: &Session, text: &str, id: Option<u32>) -> Result<Value, String> {
    let (expression, id) = (session.vocabulary().expression(text)?, pointer(session, id)?.id);
    Ok(session.timeline().present().as_seen_by(id, |seen| expression.tree().value(seen))?)
}

pub fn evaluate(session: &Session, text: &str, id: Option<u32>) -> Outcome {
    Ok(json!({ "result": shown(session, None, &value_of(session, text, id)?), "variablesReference": 0 }))
}

/// The place that `text` names for that pointer, as any pointer would name it.
fn place_of(session: &Session, text: &str, id: Option<u32>) -> Result<Target, String> {
    let (expression, id, present) =
        (session.vocabulary().expression(text)?, pointer(session, id)?.id, session.timeline().present());
    let place = expression.place(present)?;
    if id == pointer(session, None)?.id {
        return Ok(place);
    }
    match present.as_seen_by(id, |seen| expression.tree().place(seen))?.unwrap_or(place) {
        Target::Register { name, owner } => Ok(Target::Register { name, owner: owner.or(Some(id)) }),
        cell @ (Target::Code(_) | Target::Data(_)) => Ok(cell),
        _ => Err(format!("that takes pointer {id}'s turn; `turn {id}` in the console goes there")),
    }
}

pub fn set(session: &mut Session, text: &str, value: &str, id: Option<u32>) -> Outcome {
    let (target, value) = (place_of(session, text, id)?, value_of(session, value, id)?);
    let place = Expression::of_target(target, session.layout());
    session.execute_aside(Command::Set { place, value: Expression::of_value(value) })?;
    Ok(json!({ "value": shown(session, Some(target), &session.view().value_of(target)?) }))
}

/// Any expression can be watched.
pub fn watch_info(session: &Session, text: &str, id: Option<u32>) -> Outcome {
    let has_turn = pointer(session, id)?.id == pointer(session, None)?.id;
    let watched = match place_of(session, text, id) {
        Ok(target) => Ok(session.layout().name_of(target)),
        Err(_) if has_turn => session.vocabulary().expression(text).map(|own| own.text().to_owned()),
        Err(why) => Err(why),
    };
    Ok(match watched {
        Ok(watched) => {
            json!({ "description": session.names().label(&watched), "dataId": watched, "accessTypes": ["write"], "canPersist": true })
        }
        Err(why) => json!({ "description": why, "dataId": null }),
    })
}
