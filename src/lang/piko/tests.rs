use crate::testing::case;

#[test]
fn commands_do_what_the_manual_says() {
    for (source, output) in [
        ("#7+ 2*3-1/4=_;", "6.5\n6\n"),
        ("#1/0=0/0=0-1*0;", "Infinity\nNaN\n0\n"),
        ("#1++;", "44\n"),
        ("#d*d*d*d*d*d*d*d*d*d*d;", "1e+22\n"),
        ("#\"a'b\"~~:&::5!;", "b'\na\n\n0\n"),
        ("#3?<5?1;", "1\n"),
        ("#3?>v?1\n     ;", "3\n"),
        ("#??4;", "4\n"),
    ] {
        assert_eq!(case("p.piko", source).output(), output, "{source}");
    }
}

#[test]
fn the_playground_differs() {
    for (source, output) in [("#:|;", "null\n124\n"), ("#5&;", "\n"), ("#7?<5?\n     1\n     ;", "7\n")] {
        assert_eq!(case("p.piko", source).dialect("playground").output(), output, "{source}");
    }
}

#[test]
fn a_split_makes_pointers_that_take_turns_and_keep_their_own_registers() {
    let mut rig = case("p.piko", "#5|+1=;\n  7\n  =").open();
    assert_eq!(rig.run("step 4 ; print reg[1] ; print reg[2] ; print ip.x"), "5 7 4");
    assert_eq!(rig.run("watch reg ; info"), "1 watch reg[1] = 5");
    assert_eq!(rig.run("delete ; break 2,2 ; continue ; print reg"), "7");
    assert_eq!(rig.state()["ip"][0]["id"], 2);
    assert!(rig.refusal("print reg[3]").contains("no pointer 3"));
}

#[test]
fn pointers_and_strings_have_limits() {
    assert!(case("p.piko", "#|\n||").error().contains("4,096 pointers"));
    // Each split copies the string, which is cheap but counts.
    let mut rig =
        case("p.piko", format!("#\"{}\"v\n{:20003}|", "x".repeat(20_000), "")).last_step(u64::MAX).finish();
    assert!(rig.session.run().error().unwrap().contains("33,554,432 characters"));
    assert_eq!(rig.run("goto 3 ; print string"), "xx");
}

#[test]
fn it_needs_exactly_one_start() {
    assert!(case("p.piko", "#\n #").load().is_err_and(|why| why.starts_with("p.piko:2:2: error:")));
    assert!(case("p.piko", " \n").load().is_err());
    assert!(case("p.piko", "12;").warnings().contains("no #"));
}

#[test]
fn what_the_rules_swallow_gets_a_warning() {
    for (source, words) in [
        ("#7/0;", "7 / 0 divides by zero, which gives Infinity"),
        ("#12;", "12 is two values"),
        ("#?<12? ;\n     ;", "12 is two values"),
        ("#V;", "a small v"),
        ("#?5?;", "the operand 5 but no test"),
    ] {
        assert!(case("p.piko", source).run_warnings().contains(words), "{source}");
    }
    assert_eq!(case("p.piko", "#1+V\"12\"??;").run_warnings(), "");
}
