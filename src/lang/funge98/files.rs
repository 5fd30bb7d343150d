//! `i` and `o`. What `o` writes is part of the state, where `i` finds it.

use std::rc::Rc;
use std::sync::Arc;

use super::dialect::FILES_IGNORE_OFFSET;
use super::transaction::{Transaction, WORK_PER_CELL};
use super::{FORM_FEED, lints};
use crate::core::{Folder, MAX_FILE_BYTES, Point, Role, Trap};

const MAX_NAME_BYTES: usize = 1024;

/// The one way to write a name, if it stays inside the folder by its words. Links are for the disk to check.
fn normal_name(name: &[u8]) -> Option<String> {
    let name =
        str::from_utf8(name).ok().filter(|name| name.len() <= MAX_NAME_BYTES && !name.starts_with('/'))?;
    let mut parts = Vec::new();
    for part in name.split('/') {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            part => parts.push(part),
        }
    }
    (!parts.is_empty()).then(|| parts.join("/"))
}

fn rows_of(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let (row, after) =
            rest.split_at(rest.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(rest.len()));
        let is_row = !rest.is_empty();
        rest = after.strip_prefix(b"\r\n").or(after.get(1..)).unwrap_or_default();
        is_row.then_some(row)
    })
}

impl Transaction<'_, '_> {
    /// Without a folder, the IP reflects and the stack stays as it is, as for any instruction that is not there.
    fn folder(&mut self, instruction: char) -> Option<Arc<Folder>> {
        let folder = self.machine.world.folder.clone();
        if folder.is_none() {
            self.refuse(lints::NO_FILES, || lints::no_files(instruction));
        }
        folder
    }

    /// What the folder has answered about the file that is to be loaded or saved, as `verb` says.
    fn answer<T: Default>(&mut self, answer: Result<T, Trap>, verb: &'static str) -> T {
        answer.unwrap_or_else(|trap| {
            // A rehearsal gets no answer that the run has not had, so what follows is not told.
            self.turn.clause(verb, || "the file, or reflect if that fails".to_owned());
            self.turn.mute(true);
            self.fail(trap);
            T::default()
        })
    }

    /// The cell that `i` or `o` means by `corner`.
    fn cell_of_file(&mut self, corner: Point) -> Point {
        let offset = self.cpu().offset;
        if offset == Point::ORIGIN || self.follows(&FILES_IGNORE_OFFSET) { corner } else { corner + offset }
    }

    pub(super) fn read_file(&mut self) {
        let Some(folder) = self.folder('i') else { return };
        let (name, is_binary, corner) = (self.pop_bytes(), self.pop() & 1 != 0, self.pop_vector());
        let contents = normal_name(&name).filter(|_| !self.has_failed()).and_then(|name| {
            let written = self.machine.shared.stores.files.get(&name).cloned();
            written.or_else(|| self.answer(folder.read(&name, self.turn.io), "load"))
        });
        let Some(contents) = contents else {
            return self.refuse(lints::BAD_FILE, || lints::bad_file('i', &name));
        };
        if !self.afford(contents.len() as u64 * WORK_PER_CELL) {
            return;
        }
        let (start, mut size) = (self.cell_of_file(corner), Point::ORIGIN);
        let rows = if is_binary { vec![&contents[..]] } else { rows_of(&contents).collect() };
        for (y, row) in (0..).zip(rows) {
            size.y = y + 1;
            for (x, &byte) in
                (0..).zip(row.iter().filter(|&&byte| is_binary || char::from(byte) != FORM_FEED))
            {
                size.x = size.x.max(x + 1);
                if byte != b' ' {
                    self.put(start + Point::new(x, y), byte.into());
                }
            }
        }
        self.push_vector(size);
        self.push_vector(corner);
    }

    pub(super) fn write_file(&mut self) {
        let Some(folder) = self.folder('o') else { return };
        let (name, is_text, corner, size) =
            (self.pop_bytes(), self.pop() & 1 != 0, self.pop_vector(), self.pop_vector());
        if size.x < 1 || size.y < 1 {
            return self.reflect();
        }
        let Some(name) = normal_name(&name)
            .filter(|name| !self.has_failed() && self.answer(folder.can_write(name, self.turn.io), "save"))
        else {
            return self.refuse(lints::BAD_FILE, || lints::bad_file('o', &name));
        };
        let (start, mut text) = (self.cell_of_file(corner), Vec::new());
        let trim = |text: &mut Vec<u8>, unwanted: u8| {
            while text.pop_if(|last| is_text && *last == unwanted).is_some() {}
        };
        for cell in self.cells(size) {
            self.turn.uses(Role::Literal, [start + cell]);
            text.push(self.machine.space.get(start + cell) as u8);
            if cell.x == size.x - 1 {
                trim(&mut text, b' ');
                text.push(b'\n');
            }
        }
        trim(&mut text, b'\n');
        let stores = Rc::make_mut(&mut self.machine.shared.stores);
        stores.file_bytes += text.len();
        stores.file_bytes -= stores.files.insert(name, text.into()).map_or(0, |old| old.len());
        if stores.file_bytes > MAX_FILE_BYTES {
            self.fail(format!("the files written would pass their limit of {} MiB", MAX_FILE_BYTES >> 20));
        }
    }
}
