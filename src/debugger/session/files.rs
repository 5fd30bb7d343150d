//! The commands that write the program to its file and read it back.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Refusal, Reply, Session};
use crate::core::words::counted;
use crate::core::{Folder, Inspect, Point, Target, Value, World};
use crate::debugger::{LoadError, Program};
use crate::history::{EditKind, RunInputs};
use crate::source::{Blanks, MAX_BYTES, Unit};

impl From<LoadError> for Refusal {
    fn from(error: LoadError) -> Self {
        match error {
            LoadError::Source(message) => Refusal::InFile(message),
            other => other.to_string().into(),
        }
    }
}

impl Session {
    /// The program as its file should hold it now.
    pub(super) fn program_on_disk(&self) -> &Program {
        self.run.written.as_ref().unwrap_or(&self.run.program)
    }

    /// Whether the file differs from what the session read or wrote; `None` if it was not touched.
    pub fn file_changed(&mut self) -> Option<bool> {
        let program = Rc::clone(&self.run.program);
        (program.on_disk && self.host.was_touched(&program.path)).then(|| self.file_differs().unwrap_or(true))
    }

    /// `None` if the file cannot be read.
    fn file_differs(&mut self) -> Option<bool> {
        let bytes = self.host.read(&self.run.program.path, MAX_BYTES).ok()?;
        Some(bytes != self.program_on_disk().source.bytes())
    }

    pub(super) fn write_file(&mut self, path: &Path, bytes: &[u8]) -> Result<(), String> {
        if let Some((_, what)) =
            self.protected_files.iter().find(|(own, _)| self.host.is_same_file(own, path))
        {
            return Err(format!("that is {what}; choose another name"));
        }
        self.host.write(path, bytes)
    }

    pub(super) fn write(&mut self, path: Option<PathBuf>) -> Result<(), Refusal> {
        let program = Rc::clone(&self.run.program);
        let own_path = program.on_disk.then(|| program.path.clone());
        let path = path.or(own_path).ok_or("this program has no file yet; use `write FILE`")?;
        let is_own = program.on_disk && self.host.is_same_file(&path, &program.path);
        if is_own && self.file_differs() == Some(true) {
            return Err("the file has changed on disk; `reload` it, or `write` to another name".into());
        }
        let edited = edited_program(self).map_err(|why| format!("nothing was written: {why}"))?;
        self.write_file(&path, edited.source.bytes())?;
        if is_own {
            self.run.written = Some(Rc::new(edited));
        }
        let inputs = self.run.timeline.inputs();
        let (written, later) = (inputs.edits_at(0), inputs.edits_after(0).len());
        if !self.run.kept_edits.starts_with(written) {
            self.run.kept_edits = written.to_vec();
        }
        let left_out = if later > 0 {
            format!(", without {} after step 0", counted(later, "edit"))
        } else {
            String::new()
        };
        self.notice(format!("wrote {}{left_out}", path.display()));
        Ok(())
    }

    pub(super) fn reload(&mut self) -> Result<(), Refusal> {
        if !self.program().on_disk {
            return Err("this program has no file to read again".into());
        }
        let bytes = self.host.read(&self.run.program.path, MAX_BYTES)?;
        let mut program = self.program().reloaded(bytes, self.program().setup.seed)?;
        // The files that it has read may have changed too.
        if let Some(disk) = program.setup.world.folder.as_ref().and_then(|folder| folder.disk()) {
            let folder = Some(Folder::new(Some(disk), Default::default()));
            program = program.in_world(World { folder, ..program.setup.world.clone() })?;
        }
        self.run.program = Rc::new(program);
        let (step, dropped) = (self.step(), self.unsaved_edits());
        (self.run.written, self.run.kept_edits) = Default::default();
        self.begin_again(RunInputs { edits: Vec::new(), ..self.timeline().inputs().clone() });
        let dropped = if dropped > 0 {
            format!(", dropping {}", counted(dropped, "unsaved edit"))
        } else {
            String::new()
        };
        self.notice(format!("reloaded {}{dropped}", self.program().name()));
        for warning in self.program().warnings.clone() {
            self.reply(Reply::Finding(warning));
        }
        self.seek(step);
        Ok(())
    }
}

/// The program whose file gives the edited step 0. Loading that file is the proof that it does.
fn edited_program(session: &Session) -> Result<Program, String> {
    let (program, start) = (session.program(), session.timeline().past().start());
    let (pristine, edited) = (program.start(), start.view());
    let mut targets: Vec<Target> = (session.timeline().inputs().edits_at(0).iter())
        .filter_map(|edit| if let EditKind::Set { target, .. } = edit.kind { Some(target) } else { None })
        .collect();

    let mut cells = Vec::new();
    let moved = program.language.markers.iter().filter(|(_, cell)| cell(edited) != cell(pristine.view()));
    for &(marker, _) in moved.clone() {
        cells
            .extend(program.listing.marks().filter(|&(_, symbol)| symbol == marker).map(|(at, _)| (at, ' ')));
    }
    for &target in
        targets.iter().filter(|&&target| edited.value_of(target) != pristine.view().value_of(target))
    {
        if let Target::Code(at) = target {
            cells.push((at, symbol_for(at, edited, program.unit())?));
        }
    }
    for (marker, at) in moved.filter_map(|&(marker, cell)| Some((marker, cell(edited)?))) {
        cells.push((at, marker));
        targets.push(Target::Code(at));
    }

    let bytes = program.source.with_cells(&cells, program.unit(), Blanks::Keep)?;
    let result = program.reloaded(bytes, program.setup.seed).map_err(|_| "the file would no longer load")?;
    let loaded = result.start();
    if let Some(&lost) =
        targets.iter().find(|&&target| loaded.view().value_of(target) != edited.value_of(target))
    {
        return Err(format!(
            "a file cannot give {} that value; `save` keeps every edit",
            edited.layout().name_of(lost)
        ));
    }
    if (loaded.view().ip(), loaded.view().dp()) != (edited.ip(), edited.dp()) {
        return Err("an edit covers the mark where a pointer starts; `save` keeps every edit".to_owned());
    }
    Ok(result)
}

fn symbol_for(at: Point, view: &dyn Inspect, unit: Unit) -> Result<char, String> {
    let value: Value = view.read(Target::Code(at))?;
    let symbol = match unit {
        Unit::Character => value.as_char(),
        Unit::Byte => value.as_whole(i8::MIN.into(), u8::MAX.into()).map(|byte| char::from(byte as u8)),
    };
    symbol.map_err(|why| format!("a file cannot hold cell {at}: {why}"))
}
