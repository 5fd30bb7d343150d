//! The state as scopes of variables. A variable's name is the expression that reads it.

use serde_json::{Value as Json, json};

use super::client::{Client, Outcome};
use super::requests::{Scopes, Variables};
use super::threads::pointer;
use super::values::shown;
use crate::core::words::grouped;
use crate::core::{Axis, Data, Inspect, Point, Target, Value};
use crate::debugger::Session;

/// For one request. An editor that pages asks for fewer.
const MAX_VARIABLES: usize = 1000;
/// No more data cells than this are listed.
const MAX_CELLS: usize = 100_000;
const OUTPUT_SHOWN: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    /// The stack, or its like.
    List,
    Registers,
    Data,
    Names,
    State,
}

/// A reference counts through these for each pointer.
const SCOPES: [Scope; 5] = [Scope::List, Scope::Registers, Scope::Data, Scope::Names, Scope::State];

pub fn pointer_of_reference(reference: u64) -> u32 {
    (reference / SCOPES.len() as u64).try_into().unwrap_or(0)
}

pub fn scopes(session: &Session, asked: Scopes) -> Outcome {
    let id = pointer(session, Some(asked.frame_id))?.id;
    let describe = |view: &dyn Inspect, index: u64, scope: Scope| {
        let (name, length) = match scope {
            Scope::List if view.layout().has_stack => ("Stack", view.list(0, 0)?.len),
            Scope::List => view.list(0, 0).map(|list| (list.title, list.len))?,
            Scope::Registers if !view.layout().registers.is_empty() => ("Registers", 0),
            Scope::Data if view.layout().data != Data::Registers => {
                ("Data", view.data_cells().take(MAX_CELLS).count())
            }
            Scope::Names if !session.names().list().is_empty() => ("Names", 0),
            Scope::State => ("State", 0),
            _ => return None,
        };
        let reference = u64::from(id) * SCOPES.len() as u64 + index;
        let mut scope =
            json!({ "name": name, "variablesReference": reference, "expensive": length == MAX_CELLS });
        if length > MAX_VARIABLES {
            scope["indexedVariables"] = length.into();
        }
        Some(scope)
    };
    let scopes = session.timeline().present().as_seen_by(id, |seen| {
        Vec::from_iter((0..).zip(SCOPES).filter_map(|(index, scope)| describe(seen.view, index, scope)))
    });
    Ok(json!({ "scopes": scopes }))
}

pub fn variables(session: &Session, asked: Variables, client: &Client) -> Outcome {
    let id = pointer_of_reference(asked.variables_reference);
    pointer(session, Some(id)).map_err(|_| "there is no such scope at this step")?;
    let scope = SCOPES[(asked.variables_reference % SCOPES.len() as u64) as usize];
    let start = asked.start.unwrap_or(0);
    // One more than is sent tells whether there are more.
    let taken = asked.count.filter(|&count| count > 0).unwrap_or(usize::MAX).min(MAX_VARIABLES + 1);
    let mut variables = session.timeline().present().as_seen_by(id, |seen| {
        let (view, layout) = (seen.view, session.layout());
        let of_target = |target: Target| {
            Some(variable(session, layout.name_of(target), Some(target), &view.value_of(target).ok()?))
        };
        let page = |all: Vec<Json>| Vec::from_iter(all.into_iter().skip(start).take(taken));
        match scope {
            Scope::List => {
                let rows = (start..).zip(view.list(start, taken).into_iter().flat_map(|list| list.rows));
                rows.map(|(index, row)| {
                    row.target.and_then(of_target).unwrap_or_else(|| fact(&format!("#{index}"), &row.text))
                })
                .collect()
            }
            Scope::Registers => {
                let registers = layout.registers.iter().map(|name| Target::Register { name, owner: None });
                page(registers.filter_map(of_target).collect())
            }
            Scope::Data => {
                let cells = data_cells(session).skip(start).take(taken);
                cells.filter_map(|at| of_target(layout.data_cell(at)?)).collect()
            }
            Scope::Names => {
                let names = session.names().list().iter().map(|own| {
                    let meaning = session.vocabulary().expression(&own.name);
                    match meaning.and_then(|meaning| Ok(meaning.tree().value(seen)?)) {
                        Ok(value) => variable(session, own.name.clone(), own.target, &value),
                        Err(why) => fact(&own.name, &why),
                    }
                });
                page(names.collect())
            }
            Scope::State => {
                use Target::{Dp, Heading, Ip};
                let pointers = [Ip(Axis::X), Ip(Axis::Y), Heading, Dp(Axis::X), Dp(Axis::Y)];
                page(pointers.into_iter().filter_map(of_target).chain(facts(session, view)).collect())
            }
        }
    });
    // An editor that pages first asks for those outside the pages.
    if asked.filter.as_deref() == Some("named") && variables.len() > MAX_VARIABLES {
        variables.clear();
    }
    if let Some(last) = variables.get_mut(MAX_VARIABLES) {
        *last = fact("…", "there are more; `print` reads any of them");
    }
    if client.habits.supports_variable_type != Some(true) {
        variables.iter_mut().filter_map(Json::as_object_mut).for_each(|variable| _ = variable.remove("type"));
    }
    Ok(json!({ "variables": variables }))
}

/// The DP's cell, and those that are not blank or 0. Where the code is the data, its own text comes last.
fn data_cells(session: &Session) -> impl Iterator<Item = Point> {
    let (view, in_code) = (session.view(), session.layout().data == Data::Code);
    let is_text = |(at, value): &(Point, Value)| in_code && session.program().has_in_text(*at, value);
    let (text, written): (Vec<_>, Vec<_>) = view.data_cells().take(MAX_CELLS).partition(is_text);
    let others = written.into_iter().chain(text).map(|(at, _)| at).filter(|&at| Some(at) != view.dp());
    view.dp().into_iter().chain(others)
}

fn facts(session: &Session, view: &dyn Inspect) -> Vec<Json> {
    let output = session.timeline().output().1;
    let (cut, latest) = output.split_at(output.len().saturating_sub(OUTPUT_SHOWN));
    let latest = format!("{}{:?}", if cut.is_empty() { "" } else { "…" }, String::from_utf8_lossy(latest));
    let own =
        view.facts().into_iter().filter(|own| own.target.is_none()).map(|own| fact(own.label, &own.text));
    let next = if view.halted() { "The program has ended.".to_owned() } else { view.preview().text };
    let written = (!view.layout().result_is_grid).then(|| fact("output", &latest));
    own.chain([fact("step", &grouped(session.step())), fact("next", &next)]).chain(written).collect()
}

fn variable(session: &Session, name: String, target: Option<Target>, value: &Value) -> Json {
    let mut variable = json!({ "name": name, "evaluateName": name, "value": shown(session, target, value), "variablesReference": 0 });
    if let Ok(symbol) = value.as_char()
        && symbol.is_ascii_graphic()
        && session.layout().code_holds_numbers
    {
        variable["type"] = format!("'{symbol}'").into();
    }
    variable
}

fn fact(name: &str, text: &str) -> Json {
    json!({ "name": name, "value": text, "variablesReference": 0, "presentationHint": { "attributes": ["readOnly"] } })
}
