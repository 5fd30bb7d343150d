//! A pseudo-terminal with a shell in it, and what it shows.

use std::io::{Read, Write};
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use tempfile::TempDir;
use vt100::{MouseProtocolMode, Parser, Screen};

/// Only a hang takes this long.
pub const PATIENCE: Duration = Duration::from_secs(30);

/// Notes the process's id, and afterwards its status and whether the terminal's modes are as before.
const WRAPPER: &str = r#"
before=$(stty -g)
debug() { sh -c 'echo $$ > pid; exec "$0" "$@"' "$GRIDBUG" "$@"; }
report() { status=$?; [ "$before" = "$(stty -g)" ] && echo "status $status, modes restored"; read done; }
"#;

pub struct Pty {
    pub master: Box<dyn MasterPty + Send>,
    pub keyboard: Box<dyn Write + Send>,
    shell: Box<dyn Child + Send + Sync>,
    pub output: Receiver<Vec<u8>>,
    pub parser: Parser,
    pub folder: TempDir,
}

pub fn size(cols: u16, rows: u16) -> PtySize {
    PtySize { rows, cols, pixel_width: 0, pixel_height: 0 }
}

impl Pty {
    pub fn start(script: &str) -> Self {
        let (pair, folder) = (native_pty_system().openpty(size(80, 24)).unwrap(), TempDir::new().unwrap());
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", &format!("{WRAPPER}{script}; report")]);
        command.cwd(folder.path());
        command.env("GRIDBUG", env!("CARGO_BIN_EXE_gridbug"));
        command.env("XDG_STATE_HOME", folder.path().join("state"));
        command.env("TERM", "xterm-256color");
        command.env("LC_ALL", "C.UTF-8");
        ["NO_COLOR", "COLORTERM", "VISUAL"].into_iter().for_each(|name| command.env_remove(name));
        let (shell, mut reader) =
            (pair.slave.spawn_command(command).unwrap(), pair.master.try_clone_reader().unwrap());
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            let mut chunk = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut chunk)
                && sender.send(chunk[..length].to_vec()).is_ok()
            {}
        });
        Pty {
            keyboard: pair.master.take_writer().unwrap(),
            master: pair.master,
            shell,
            output,
            parser: Parser::default(),
            folder,
        }
    }

    pub fn debugging(arguments: &str) -> Self {
        let mut pty = Pty::start(&format!("debug {arguments}"));
        pty.expect("", "q quit");
        pty
    }

    #[track_caller]
    pub fn wait_until(&mut self, holds: impl Fn(&Screen) -> bool) {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self.parser.screen()) {
            match self.output.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) if Instant::now() < deadline => self.parser.process(&bytes),
                _ => panic!("the screen stays at\n{}", self.parser.screen().contents()),
            }
        }
    }

    #[track_caller]
    pub fn expect(&mut self, keys: &str, wanted: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self.wait_until(|screen| screen.contents().contains(wanted));
    }

    #[track_caller]
    pub fn expect_shell_back(&mut self, keys: &str, status: u8) {
        self.expect(keys, &format!("status {status}, modes restored"));
        let screen = self.parser.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), MouseProtocolMode::None);
    }

    /// Tells whether the debugger was there to get it.
    pub fn signal(&self, name: &str) -> bool {
        let kill = format!("kill -{name} $(cat pid) 2>/dev/null");
        Command::new("sh").current_dir(self.folder.path()).args(["-c", &kill]).status().unwrap().success()
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        _ = self.shell.kill();
        _ = self.shell.wait();
    }
}
