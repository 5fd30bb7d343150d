//! `E`, with a script in the place of the user's editor.

use crate::pty::Pty;

#[test]
fn an_editor_whose_path_has_blanks_gets_its_options_and_the_column_after_a_tab() {
    let script = r#"mkdir 'my bin'; printf '%s\n' '#!/bin/sh' 'echo "asked $*"; read line' > 'my bin/nano'"#;
    let setting = r#"chmod +x 'my bin/nano'; export VISUAL="$PWD/my bin/nano -w""#;
    let mut pty = Pty::start(&format!(r"{script}; {setting}; printf '1\t2@' > 'a&b.bf'; debug 'a&b.bf'"));
    pty.expect("", "quit");
    pty.expect(":cursor 2,0\r", "cursor 2,0");
    pty.expect("E", "asked -w +1,9 ./a&b.bf");
    pty.expect("\r", "quit");
    pty.expect_shell_back("q", 0);
}
