//! `gridbug dap`, through pipes.

use serde_json::json;

use crate::editor::Editor;
use crate::folder::Folder;

/// Writes 3 2 1.
const COUNTDOWN: &str = "3v\n >:.1-:v\n ^     _@";

#[test]
fn it_stops_on_cells_and_rows_in_both_directions_and_stays_at_the_end() {
    let mut editor = Editor::with(&[("p.bf", COUNTDOWN)]);
    let breakpoints = json!([{ "line": 1 }, { "line": 2, "column": 4, "condition": "top == 2" }, { "line": 3 }, { "line": 99 }]);
    let placed = editor.launch(json!({}), breakpoints);
    assert_eq!([0, 1, 2, 3].map(|index| placed[index]["verified"] == true), [true, true, true, false]);
    assert_eq!(editor.event("stopped")["hitBreakpointIds"], json!([placed[0]["id"]]));
    assert_eq!(
        [(); 3].map(|()| editor.go("continue")),
        ["breakpoint 3:8", "breakpoint 2:4", "breakpoint 3:8"]
    );
    assert_eq!(editor.go("reverseContinue"), "breakpoint 2:4");
    assert_eq!(editor.set_breakpoints(json!([{ "line": 1 }]))[0]["id"], placed[0]["id"]);
    assert_eq!(editor.console("info"), "1 break row 0");
    assert_eq!(editor.go("continue"), "end 3:9");
    assert_eq!(editor.printed(), "3 2 1 \nthe program has ended; step back, or continue to leave it\n");
    assert_eq!([editor.go("stepBack"), editor.go("next")], ["step 3:9", "end 3:9"]);
    editor.ask("continue", json!({ "threadId": 1 }));
    assert_eq!((editor.event("exited"), editor.event("terminated")), (json!({ "exitCode": 0 }), json!({})));
    editor.ask("disconnect", json!({}));
    assert!(editor.adapter.wait().unwrap().success());
}

#[test]
fn next_passes_blanks_and_an_instruction_is_one_step() {
    let mut editor = Editor::at_entry("p.bf", "1   2@");
    assert_eq!(
        ["next", "stepBack", "stepIn"].map(|way| editor.go(way)),
        ["step 1:5", "step 1:1", "step 1:2"]
    );
    for (way, stop) in [("next", "step 1:3"), ("stepBack", "step 1:2")] {
        editor.ask(way, json!({ "threadId": 1, "granularity": "instruction" }));
        assert_eq!(editor.stop(), stop);
    }
}

#[test]
fn a_step_out_of_no_bracket_stops_where_it_is_and_says_why() {
    for (name, source, why) in [("p.bf", "1@", "no brackets"), ("p.gamaplee", "+o", "no bracket is open")] {
        let mut editor = Editor::at_entry(name, source);
        assert_eq!(editor.go("stepOut"), "step 1:1");
        assert!(editor.printed().contains(why));
    }
}

#[test]
fn every_move_ends_in_a_stop_wherever_it_begins() {
    let programs = [("p.bf", "1@"), ("p.bf", "&@"), ("p.gamaplee", "+o\n /"), ("p.b98", "t@")];
    for (name, source) in programs {
        for way in ["next", "stepIn", "stepOut", "stepBack", "reverseContinue", "continue"] {
            // At the start, and then at the end, at an error or before input.
            let mut editor = Editor::at_entry(name, source);
            editor.go(way);
            editor.go("reverseContinue");
            let stop = editor.go("continue");
            editor.ask(way, json!({ "threadId": 1 }));
            editor.event(if way == "continue" && stop.starts_with("end") { "terminated" } else { "stopped" });
        }
    }
}

#[test]
fn helix_is_answered_in_time_to_pause_a_long_way() {
    let mut editor = Editor::with(&[("p.piko", "#+1")]);
    editor.launch_as(json!({ "clientID": "hx" }), json!({ "stopOnEntry": true }), json!([]));
    editor.stop();
    editor.ask("evaluate", json!({ "expression": "goto 1000000000000" }));
    assert!(editor.go("pause").starts_with("pause"));
}

#[test]
fn places_count_as_the_editor_does() {
    let mut editor = Editor::with(&[("p.bf", "#!/usr/bin/env gridbug\n\"😀é\"$.@")]);
    editor.ask("initialize", json!({ "linesStartAt1": false, "columnsStartAt1": false }));
    assert_eq!(editor.set_breakpoints(json!([{ "line": 1, "column": 6 }]))[0]["verified"], false);
    editor.ask("configurationDone", json!(null));
    editor.ask("launch", json!({ "program": "p.bf" }));
    assert_eq!(editor.event("breakpoint")["breakpoint"]["verified"], true);
    assert_eq!([editor.stop(), editor.console("code[ip.x, ip.y] == '.'")], ["breakpoint 1:6", "1"]);
}

#[test]
fn log_messages_stand_among_the_output() {
    let mut editor = Editor::with(&[("p.bf", COUNTDOWN)]);
    let breakpoints = json!([
        { "line": 1, "logMessage": "start" },
        { "line": 2, "logMessage": "n = {top}, {'}' - 125}", "condition": "top != 2" },
        { "line": 3, "logMessage": "{nonsense}" },
    ]);
    assert!(editor.launch(json!({}), breakpoints)[2]["message"].as_str().unwrap().contains("no `nonsense`"));
    editor.stop();
    assert!(editor.printed().starts_with("start\nn = 3, 0\n3 2 \nn = 1, 0\n1 \n"));
}

#[test]
fn variables_are_read_set_and_watched() {
    let mut editor = Editor::at_entry("p.bf", "1299p.@");
    editor.console("step 4");
    editor.stop();
    assert_eq!(editor.variables(1, "Stack"), ["top=9", "stack[1]=9", "stack[2]=2", "stack[3]=1"]);
    let assignment = editor.assignment(1, "Stack", "stack[2]", "top * 7");
    assert_eq!(editor.ask("setVariable", assignment)["value"], "63");
    let watched = editor.ask("dataBreakpointInfo", json!({ "name": "data[9,9]" }));
    editor.ask("setDataBreakpoints", json!({ "breakpoints": [{ "dataId": watched["dataId"] }] }));
    assert_eq!(
        [editor.go("continue"), editor.variables(1, "Data").remove(0)],
        ["data breakpoint 1:6", "data[9,9]=63"]
    );
    assert_eq!(
        editor.ask("evaluate", json!({ "expression": "step + 1", "context": "watch" }))["result"],
        "6"
    );
    editor.ask("setExpression", json!({ "expression": "top", "value": "5" }));
    assert_eq!([editor.go("continue"), editor.go("reverseContinue")], ["end 1:7", "data breakpoint 1:6"]);
    assert!(editor.printed().starts_with("5 "));
    let assignment = editor.assignment(1, "State", "step", "1");
    assert!(editor.refusal("setVariable", assignment).contains("cannot be set"));
}

#[test]
fn a_deep_stack_comes_in_pages() {
    let mut editor = Editor::at_entry("p.b98", "'2:*k7@");
    editor.go("continue");
    let scope = editor.scope(1, "Stack");
    let page = editor.ask(
        "variables",
        json!({ "variablesReference": scope["variablesReference"], "start": 2400, "count": 2 }),
    );
    assert_eq!(
        (&scope["indexedVariables"], &page["variables"][1]["name"]),
        (&json!(2501), &json!("stack[2401]"))
    );
    assert!(editor.variables(1, "Stack")[1000].starts_with("…"));
}

#[test]
fn each_pointer_is_a_thread_with_its_own_values() {
    let mut editor = Editor::with(&[("p.b98", "#vt1>\n 7\n 8\n @")]);
    editor.launch(json!({}), json!([{ "line": 3 }]));
    assert_eq!(editor.stop(), "breakpoint 3:2");
    for id in [1, 2] {
        assert_eq!(editor.event("thread"), json!({ "reason": "started", "threadId": id }));
    }
    assert_eq!(editor.ask("threads", json!({}))["threads"][1]["name"], "pointer 2");
    assert_eq!([editor.variables(1, "Stack"), editor.variables(2, "Stack")], [["top=1"], ["top=7"]]);
    let assignment = editor.assignment(2, "Stack", "top", "0");
    assert!(editor.refusal("setVariable", assignment).contains("`turn 2`"));
    editor.go("reverseContinue");
    assert_eq!(editor.event("thread")["reason"], "exited");

    let mut editor = Editor::at_entry("p.piko", "#|   \n     ");
    editor.go("stepIn");
    for id in [1, 2] {
        let assignment = editor.assignment(id, "Registers", "reg", &format!("{id} + 0.5"));
        editor.ask("setVariable", assignment);
    }
    assert_eq!([1, 2].map(|id| editor.variables(id, "Registers").remove(0)), ["reg=1.5", "reg=2.5"]);
}

#[test]
fn the_console_takes_every_command() {
    let mut editor = Editor::at_entry("p.bf", "67*:\\.@");
    editor.set_breakpoints(json!([{ "line": 1, "column": 6 }]));
    assert_eq!(
        [editor.console("continue"), editor.stop()],
        ["step 5: breakpoint 1 at 5,0", "breakpoint 1:6"]
    );
    assert!(editor.console("why top").ends_with("step 2: 42 is made by * at 2,0: 6 × 7"));
    assert_eq!([editor.stop(), editor.console("top * 2")], ["step 1:3", "14"]);
    assert!(editor.console("state").contains(r#""stack": ["6", "7"]"#));
    assert_eq!(
        editor.ask("completions", json!({ "text": "why dep", "column": 8 }))["targets"],
        json!([{ "label": "depth", "start": 5, "length": 3 }])
    );
    editor.console("delete");
    assert_eq!(editor.event("breakpoint")["breakpoint"]["verified"], false);
    editor.console("save s");
    assert!(editor.folder.read("s").contains("goto 2"));
    for (line, why) in [
        ("contnue", "did you mean"),
        ("top+", "a value"),
        ("data", "no data pointer"),
        ("save /dev/stdout", "name a file"),
        ("source /dev/stdin", "name a file"),
    ] {
        let refusal = editor.refusal("evaluate", json!({ "expression": line, "context": "repl" }));
        assert!(refusal.contains(why) || cfg!(windows), "{refusal}");
    }
    editor.console("quit");
    editor.event("terminated");
}

#[test]
fn the_console_finds_a_fix_and_applies_it() {
    let mut editor = Editor::at_entry("p.bf", "\"olleJ\",,,,,@");
    editor.console("expect = \"Hello\"");
    assert!(editor.console("fix").contains("put 5,0 \"H\""));
    assert!(editor.console("fix 1").contains("applied fix 1"));
    assert_eq!(editor.console("code[5,0]"), "72");
}

#[test]
fn breakpoints_move_with_their_cells() {
    let mut editor = Editor::at_entry("p.bf", COUNTDOWN);
    editor.set_breakpoints(json!([{ "line": 2, "column": 4 }, { "line": 3 }]));
    editor.console("insert row 1");
    assert_eq!([(); 2].map(|()| editor.event("breakpoint")["breakpoint"]["line"].take()), [3, 4]);
    editor.set_breakpoints(json!([{ "line": 2 }]));
    assert_eq!(editor.console("info"), "3 break row 1");
}

#[test]
fn a_blank_cell_is_shown_as_it_is_set() {
    let mut editor = Editor::at_entry("p.gemooy", "$%\n #");
    assert_eq!(editor.variables(1, "Data")[0], "data[1,0]=' '");
}

#[test]
fn a_pause_on_the_way_back_has_come_some_way() {
    let mut editor = Editor::at_entry("p.piko", "#+1");
    editor.console("goto 5000000");
    editor.stop();
    editor.console("break if reg == -1");
    for command in ["reverseContinue", "pause"] {
        editor.send(command, json!({ "threadId": 1 }));
    }
    assert_eq!([(); 2].map(|()| editor.response()["success"].take()), [true, true]);
    assert!(editor.stop().starts_with("pause"));
    assert_eq!(editor.console("print step > 0 && step < 5000000"), "1");
}

#[test]
fn the_wrong_step_has_not_printed_yet() {
    let mut editor = Editor::with(&[("p.bf", "1.2.@"), ("want", "1 3")]);
    editor.launch(json!({ "expect": "want" }), json!([]));
    assert_eq!(editor.stop(), "exception 1:4");
    let printed = editor.printed();
    assert!(printed.starts_with("1 \n") && printed.contains("p.bf:1:4: wrong output"), "{printed}");
}

#[test]
fn helix_gives_commands_where_it_asks_for_expressions() {
    let mut editor = Editor::with(&[("p.bf", "123@")]);
    editor.launch_as(json!({ "clientID": "hx" }), json!({}), json!([]));
    editor.stop();
    editor.ask("evaluate", json!({ "expression": "back 2" }));
    assert_eq!(editor.stop(), "step 1:3");
    assert_eq!(editor.ask("evaluate", json!({ "expression": "step" }))["result"], "2");
}

#[test]
fn output_is_printed_once_until_the_run_is_another() {
    let mut editor = Editor::at_entry("p.bf", "1.2.@");
    for line in ["step 4", "back 1", "step", "back 1", "set top = 7", "step", "put 0,0 \"3\""] {
        editor.console(line);
        editor.stop();
    }
    assert_eq!(editor.printed(), "1 2 7 3 2 ");
}

#[test]
fn input_comes_from_a_file_or_the_console() {
    let mut editor = Editor::with(&[("p.bf", "&&+.@"), ("in", "3 4")]);
    editor.launch(json!({ "input": "in", "noDebug": true }), json!([{ "line": 1 }]));
    editor.event("terminated");
    assert_eq!(editor.printed(), "7 ");

    let mut editor = Editor::at_entry("p.bf", "&&+.@");
    assert_eq!(editor.go("continue"), "input 1:1");
    editor.console(r#"input "5\n""#);
    assert_eq!(editor.stop(), "input 1:2");
    editor.printed();
    editor.console(r#"input "6\n""#);
    editor.stop();
    assert!(editor.printed().starts_with("11 "));
}

#[test]
fn an_endless_run_is_paused_and_a_failed_one_rewound() {
    let mut editor = Editor::at_entry("p.bf", "1+");
    editor.ask("continue", json!({ "threadId": 1 }));
    for early in ["next", "stackTrace", "continue"] {
        assert!(editor.refusal(early, json!({ "threadId": 1 })).contains("is running"));
    }
    assert!(editor.go("pause").starts_with("pause 1:"));
    assert_eq!(editor.console("continue"), "");
    editor.go("pause");
    assert_eq!(editor.go("reverseContinue"), "entry 1:1");

    let mut editor = Editor::at_entry("p.gamaplee", "+o\n /");
    assert_eq!([editor.go("continue"), editor.go("stepBack")], ["exception 2:2", "step 1:2"]);
    assert!(editor.printed().contains("p.gamaplee:2:2: error: at step 2"));
}

#[test]
fn faulty_and_mistimed_messages_get_errors_and_change_nothing() {
    let mut editor = Editor::with(&[("p.bf", COUNTDOWN)]);
    assert!(editor.refusal("launch", json!({ "program": "p.bf" })).contains("come first"));
    editor.ask("initialize", json!({}));
    assert!(editor.refusal("continue", json!({})).contains("launched"));
    for (options, why) in [
        (json!({}), "missing field `program`"),
        (json!({ "program": "q.bf" }), "no such file"),
        (json!({ "program": "p.bf", "lang": "cobol" }), "cobol"),
    ] {
        assert!(editor.refusal("launch", options).contains(why));
    }
    editor.ask("launch", json!({ "program": "p.bf", "stopOnEntry": true, "input": "" }));
    editor.ask("configurationDone", json!({}));
    assert_eq!([editor.stop(), editor.go("next")], ["entry 1:1", "step 1:2"]);
    for command in [
        "initialize",
        "launch",
        "configurationDone",
        "pause",
        "attach",
        "goto",
        "variables",
        "setBreakpoints",
    ] {
        editor.refusal(command, json!({ "program": "p.bf" }));
    }
    let huge = format!("Content-Length: 9000000\r\n\r\n{}", " ".repeat(9_000_000));
    for bytes in [
        b"Content-Length: 2\r\n\r\n{\xff",
        &b"Content-Length: 1\r\n\r\n7"[..],
        b"hello\r\n\r\n",
        huge.as_bytes(),
    ] {
        editor.write(bytes);
        assert_eq!(editor.response()["success"], false);
        assert_eq!(editor.console("print step"), "1");
    }
}

#[test]
fn every_example_is_stepped_and_shown() {
    let examples = Folder::with(&[]);
    for line in examples.gridbug("examples", "").stdout.lines() {
        let name = line.split(' ').next().unwrap();
        let mut editor = Editor::at_entry(name, &examples.gridbug(&format!("examples|{name}"), "").stdout);
        let start = editor.variables(1, "State");
        editor.console("step 300");
        let thread = editor.event("stopped")["threadId"].clone();
        for scope in editor.ask("scopes", json!({ "frameId": thread }))["scopes"].as_array().unwrap() {
            assert!(editor.ask("variables", scope.clone())["variables"].is_array(), "{name}");
        }
        assert!(editor.go("reverseContinue").starts_with("entry"), "{name}");
        assert_eq!(editor.variables(1, "State"), start, "{name}");
    }
}

/// Helix selects the thread of each `thread` event, and lets go of it on a `continued` that names it.
/// It goes to a stop only if it has none selected. Gives the thread of that stop.
#[track_caller]
fn helix_follows(editor: &mut Editor, mut selected: Option<u64>) -> u64 {
    let stopped = editor.event("stopped");
    for event in std::mem::take(&mut editor.events) {
        let thread = event["body"]["threadId"].as_u64();
        if event["event"] == "thread" {
            selected = thread;
        } else if event["event"] == "continued" && selected == thread {
            selected = None;
        }
    }
    assert_eq!(selected, None, "{stopped}");
    stopped["threadId"].as_u64().unwrap()
}

#[test]
fn helix_follows_every_stop_while_pointers_come_and_go() {
    let mut editor = Editor::with(&[("p.b98", "#vt1234567@\n 7\n 8\n @")]);
    editor.launch_as(json!({ "clientID": "hx" }), json!({}), json!([{ "line": 3 }]));
    assert_eq!(helix_follows(&mut editor, None), 2);
    // The user may have chosen either thread.
    for (selected, line) in [(2, "back"), (1, "step")] {
        editor.ask("evaluate", json!({ "expression": format!("{line} 1"), "frameId": selected }));
        helix_follows(&mut editor, Some(selected));
    }
    for way in ["stepIn"; 6].into_iter().chain(["stepBack"; 11]) {
        editor.ask(way, json!({ "threadId": 1 }));
        helix_follows(&mut editor, None);
    }
}

#[test]
fn a_failed_launch_does_not_look_started() {
    let mut editor = Editor::with(&[("p.bf", "@")]);
    editor.ask("initialize", json!({}));
    let why = editor.refusal("launch", json!({ "program": "q.bf" }));
    assert!(editor.refusal("configurationDone", json!({})).ends_with(&why));
    assert_eq!(editor.ask("threads", json!({}))["threads"], json!([]));
    assert_eq!(editor.printed(), format!("gridbug: {why}\n").repeat(2));
}

#[test]
fn a_frame_is_at_the_nearest_place_that_the_file_has() {
    let mut editor = Editor::at_entry("p.bf", "#!/bin/gridbug\n1234v\n5\n\n67  @\n");
    for (x, y, place) in [(4, 1, "3:2"), (5, 2, "4:1"), (1, 20, "5:2"), (70, 21, "5:6")] {
        for line in [format!("set ip.x = {x}"), format!("set ip.y = {y}")] {
            editor.console(&line);
            editor.stop();
        }
        assert_eq!(editor.go("stepOut"), format!("step {place}"), "{x},{y}");
    }
    for source in ["", "#!/bin/gridbug\n"] {
        assert_eq!(Editor::at_entry("p.bf", source).go("stepOut"), "step 1:1");
    }
}

#[test]
fn a_frames_column_is_counted_as_its_editor_takes_it() {
    for (client, column) in [("vscode", 6), ("hx", 5), ("neovim", 9)] {
        let mut editor = Editor::with(&[("p.bf", "\"😀é\"@")]);
        editor.launch_as(json!({ "clientID": client }), json!({}), json!([]));
        assert_eq!(editor.stop(), format!("end 1:{column}"));
    }
}

#[test]
fn a_completion_starts_where_its_editor_looks() {
    for (habits, column, start) in [
        (json!({}), 17, 14),
        (json!({ "columnsStartAt1": false }), 16, 13),
        (json!({ "clientID": "vscode" }), 17, 13),
        (json!({ "clientID": "neovim" }), 19, 15),
    ] {
        let mut editor = Editor::with(&[("p.bf", "@")]);
        editor.launch_as(habits, json!({}), json!([]));
        assert_eq!(
            editor.ask("completions", json!({ "text": "print '😀' + dep + 1", "column": column }))["targets"],
            json!([{ "label": "depth", "start": start, "length": 3 }])
        );
    }
}

#[test]
fn only_an_editor_that_asks_gets_a_variables_type() {
    for (habits, kind) in [(json!({}), json!(null)), (json!({ "supportsVariableType": true }), json!("'A'"))]
    {
        let mut editor = Editor::with(&[("p.bf", "\"A\"@")]);
        editor.launch_as(habits, json!({}), json!([]));
        editor.stop();
        let stack = editor.scope(1, "Stack");
        assert_eq!(editor.ask("variables", stack)["variables"][0]["type"], kind);
    }
}
