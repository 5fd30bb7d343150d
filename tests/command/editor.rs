//! An editor's end of the pipes to `gridbug dap`.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::folder::Folder;

pub struct Editor {
    pub folder: Folder,
    pub adapter: Child,
    messages: Receiver<Value>,
    seq: u64,
    program: String,
    /// Those that nothing has waited for yet.
    pub events: Vec<Value>,
}

impl Editor {
    /// The first file is the program.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Folder::with(files);
        let (mut adapter, (sender, messages)) = (folder.spawn("dap"), mpsc::sync_channel(64));
        let mut stdout = BufReader::new(adapter.stdout.take().unwrap());
        std::thread::spawn(move || {
            let mut header = String::new();
            while stdout.read_line(&mut header).unwrap() > 0 {
                let length: usize = header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap();
                let mut body = vec![0; 2 + length];
                if stdout.read_exact(&mut body).is_err()
                    || sender.send(serde_json::from_slice(&body).unwrap()).is_err()
                {
                    return;
                }
                header.clear();
            }
        });
        Editor { folder, adapter, messages, seq: 0, program: files[0].0.to_owned(), events: Vec::new() }
    }

    /// Stopped at step 0.
    pub fn at_entry(name: &str, source: &str) -> Self {
        let mut editor = Editor::with(&[(name, source)]);
        editor.launch(json!({ "stopOnEntry": true }), json!([]));
        assert_eq!(editor.event("stopped")["reason"], "entry");
        editor
    }

    pub fn launch(&mut self, options: Value, breakpoints: Value) -> Value {
        self.launch_as(json!({ "adapterID": "gridbug" }), options, breakpoints)
    }

    /// `habits` are the arguments of `initialize`.
    pub fn launch_as(&mut self, habits: Value, mut options: Value, breakpoints: Value) -> Value {
        let is_helix = habits["clientID"] == "hx";
        self.ask("initialize", habits);
        self.event("initialized");
        options["program"] = self.program.clone().into();
        self.ask("launch", options);
        let placed = self.set_breakpoints(breakpoints);
        self.ask("configurationDone", json!({}));
        if is_helix {
            // Helix attends to a program only after a stop, and would ask about a thread that this one named.
            assert_eq!(self.event("stopped"), json!({ "reason": "entry" }));
        }
        placed
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.adapter.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, command: &str, arguments: Value) {
        self.seq += 1;
        let body = json!({ "seq": self.seq, "type": "request", "command": command, "arguments": arguments })
            .to_string();
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    #[track_caller]
    fn receive(&mut self) -> Value {
        self.messages
            .recv_timeout(Duration::from_secs(30))
            .unwrap_or_else(|_| panic!("nothing follows {:#?}", self.events))
    }

    #[track_caller]
    pub fn response(&mut self) -> Value {
        loop {
            match self.receive() {
                response if response["type"] == "response" => return response,
                event => self.events.push(event),
            }
        }
    }

    #[track_caller]
    pub fn ask(&mut self, command: &str, arguments: Value) -> Value {
        self.send(command, arguments);
        let response = self.response();
        assert!(response["success"] == true && response["request_seq"] == self.seq, "{response}");
        response["body"].clone()
    }

    #[track_caller]
    pub fn refusal(&mut self, command: &str, arguments: Value) -> String {
        self.send(command, arguments);
        let response = self.response();
        assert!(response["success"] == false && response["request_seq"] == self.seq, "{response}");
        assert_eq!(response["body"]["error"]["format"], response["message"]);
        text(&response["message"])
    }

    #[track_caller]
    pub fn event(&mut self, name: &str) -> Value {
        loop {
            if let Some(index) = self.events.iter().position(|event| event["event"] == name) {
                return self.events.remove(index)["body"].take();
            }
            let event = self.receive();
            self.events.push(event);
        }
    }

    /// All that has been printed since the last call.
    pub fn printed(&mut self) -> String {
        self.events
            .extract_if(.., |event| event["event"] == "output")
            .map(|event| text(&event["body"]["output"]))
            .collect()
    }

    pub fn set_breakpoints(&mut self, breakpoints: Value) -> Value {
        let source = json!({ "path": self.folder.0.path().join(&self.program) });
        self.ask("setBreakpoints", json!({ "source": source, "breakpoints": breakpoints }))["breakpoints"]
            .take()
    }

    /// The next stop, as "REASON LINE:COLUMN".
    #[track_caller]
    pub fn stop(&mut self) -> String {
        let stopped = self.event("stopped");
        let frame = &self.ask("stackTrace", json!({ "threadId": stopped["threadId"] }))["stackFrames"][0];
        format!("{} {}:{}", text(&stopped["reason"]), frame["line"], frame["column"])
    }

    #[track_caller]
    pub fn go(&mut self, command: &str) -> String {
        self.ask(command, json!({ "threadId": 1 }));
        self.stop()
    }

    #[track_caller]
    pub fn console(&mut self, line: &str) -> String {
        text(&self.ask("evaluate", json!({ "expression": line, "context": "repl" }))["result"])
    }

    pub fn scope(&mut self, thread: u32, name: &str) -> Value {
        let scopes = self.ask("scopes", json!({ "frameId": thread }));
        scopes["scopes"].as_array().unwrap().iter().find(|scope| scope["name"] == name).unwrap().clone()
    }

    /// As "NAME=VALUE".
    pub fn variables(&mut self, thread: u32, scope: &str) -> Vec<String> {
        let scope = self.scope(thread, scope);
        let variables = self.ask("variables", scope);
        let all = variables["variables"].as_array().unwrap().iter();
        all.map(|variable| format!("{}={}", text(&variable["name"]), text(&variable["value"]))).collect()
    }

    /// The arguments of `setVariable`.
    pub fn assignment(&mut self, thread: u32, scope: &str, name: &str, value: &str) -> Value {
        json!({ "variablesReference": self.scope(thread, scope)["variablesReference"], "name": name, "value": value })
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.adapter.kill();
        _ = self.adapter.wait();
    }
}

fn text(value: &Value) -> String {
    value.as_str().unwrap().to_owned()
}
