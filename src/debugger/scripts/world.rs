//! What a run has learnt of the world, as lines of a saved session's header.

use std::collections::BTreeMap;

use crate::core::{Edition, Folder, Known, World};
use crate::debugger::expr::{bytes_literal, read_bytes_literal};

/// Keys and values.
pub fn header_of(world: &World) -> Vec<(&'static str, String)> {
    let mut header =
        vec![("started", world.started.to_string()), ("argument", bytes_literal(world.argument.as_bytes()))];
    header.extend((world.edition == Edition::Second).then(|| ("edition", "2".to_owned())));
    let Some(folder) = &world.folder else { return header };
    header.push(("files", "yes".to_owned()));
    for (name, Known { contents, is_writable }) in folder.known() {
        let name = bytes_literal(name.as_bytes());
        header.extend(contents.map(|contents| match contents {
            Some(bytes) => ("read", format!("{name} {}", bytes_literal(&bytes))),
            None => ("unreadable", name.clone()),
        }));
        header.extend(
            is_writable.map(|is_writable| (if is_writable { "writable" } else { "unwritable" }, name)),
        );
    }
    header
}

/// The saved world. Only the `present` one can give it a disk, for the names that it has not met.
pub fn world_of<'a>(
    header: impl Iterator<Item = (&'a str, &'a str)>,
    present: &World,
) -> Result<World, String> {
    let (mut world, mut has_files, mut known) = (present.clone(), false, BTreeMap::<String, Known>::new());
    let (mut has_start, mut edition) = (false, None);
    for (key, value) in header {
        let fault = || format!("the session's header has a damaged line `{key}`");
        let literal = |text: &'a str| {
            let (bytes, length) =
                read_bytes_literal(text).ok().filter(|_| text.starts_with('"')).ok_or_else(fault)?;
            Ok::<_, String>((bytes, text[length..].trim_start()))
        };
        let name = || literal(value).map(|(name, _)| String::from_utf8_lossy(&name).into_owned());
        match key {
            "started" => {
                world.started = value.parse().map_err(|_| fault())?;
                has_start = true;
            }
            "edition" => {
                edition = Some(match value.parse::<u32>() {
                    Ok(1) => Edition::First,
                    Ok(2) => Edition::Second,
                    Ok(3..) => return Err(format!("a session of edition {value} needs a newer gridbug")),
                    _ => return Err(fault()),
                })
            }
            "argument" => world.argument = name()?,
            "files" => has_files = true,
            "read" => {
                known.entry(name()?).or_default().contents = Some(Some(literal(literal(value)?.1)?.0.into()))
            }
            "unreadable" => known.entry(name()?).or_default().contents = Some(None),
            "writable" | "unwritable" => {
                known.entry(name()?).or_default().is_writable = Some(key == "writable")
            }
            _ => {}
        }
    }
    // The first edition named none, but always wrote the start. A header without either is made by hand.
    world.edition = edition.unwrap_or(if has_start { Edition::First } else { Edition::default() });
    let disk = present.folder.as_ref().and_then(|folder| folder.disk());
    Ok(World { folder: has_files.then(|| Folder::new(disk, known)), ..world })
}
