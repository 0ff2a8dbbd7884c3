//! Reading OCaml: what a text means, and what is said of one that means nothing.

use crate::support::{Ran, command};

fn run(text: impl Into<Vec<u8>>) -> Ran {
    Ran::of(command().args(["run", "--notation", "ocaml", "-"]).write_stdin(text))
}

/// Each phrase gives its value.
fn assert_values(definitions: &str, cases: &[(&str, &str)]) {
    let phrases: Vec<&str> = cases.iter().map(|case| case.0).collect();
    let ran = run(format!("{definitions};;\n{}", phrases.join("\n;;\n")));
    assert_eq!((ran.code, ran.error_kinds()), (0, vec![]), "{}", ran.stderr);
    let results: Vec<_> = phrases.into_iter().zip(ran.stdout.lines()).collect();
    assert_eq!(results, cases);
}

/// Each text is an error of this kind, which has these words in it.
fn assert_errors(kind: &str, cases: &[(&str, &str)]) {
    for (text, words) in cases {
        let ran = run(*text);
        assert_eq!((ran.error_kinds(), &*ran.stdout), (vec![kind], ""), "{text}\n{}", ran.stderr);
        assert!(ran.stderr.contains(words), "{text}\n{}", ran.stderr);
    }
}

#[test]
fn an_operator_binds_and_groups_by_its_first_characters() {
    let operators =
        ["**>", "*>", "//", "/*", "%", "+>", "->>", "@>", "^>", "=>", "|>", "$", "&&", "||"];
    let definitions = operators.map(|op| format!("let ( {op} ) a b = \"(\" ^ a ^ b ^ \")\"\n"));
    assert_values(
        &(definitions.concat()
            + "let ( lsl ), ( mod ), ( !! ) = ( % ), ( % ), String.uppercase_ascii
            let a, b, c, d = \"a\", \"b\", \"c\", \"d\""),
        &[
            ("a **> b **> c", r#""(a(bc))""#),
            ("a lsl b lsl c mod d", r#""((a(bc))d)""#),
            ("a *> b // c /* d", r#""(((ab)c)d)""#),
            ("a +> b % c ->> d", r#""((a(bc))d)""#),
            ("a @> b ^> c +> d", r#""(a(b(cd)))""#),
            ("a => b |> c @> d", r#""((ab)(cd))""#),
            ("a && b && c $ d", r#""(a(b(cd)))""#),
            ("a || b && c || d", r#""(a((bc)d))""#),
            ("a +> b :: [c]", r#"["(ab)"; "c"]"#),
            ("a || b, c", r#"("(ab)", "c")"#),
            ("( % ) !!a b", r#""(Ab)""#),
        ],
    );
}

#[test]
fn a_construct_that_begins_with_a_keyword_reaches_as_far_right_as_it_can() {
    assert_values(
        "type t = { mutable n : int } let r = ref 0 let p = { n = 0 } let f x = x * 2",
        &[
            ("2 * if false then 1 else 2 + 3", "10"),
            ("2 * let x = 1 in x + 3", "8"),
            ("2 * match 1 with 0 -> 0 | n -> n + 3", "8"),
            ("if false then r := 1; !r", "0"),
            ("if true then if false then r := 1 else r := 2; !r", "2"),
            ("if false then let x = 1 in r := x; r := 7 else r := 3; !r", "3"),
            ("if true then 1, 2 else 3, 4", "(1, 2)"),
            ("List.length [fun () -> (); fun () -> ()]", "1"),
            ("(); p.n <- 1 + 2; p.n", "3"),
            ("- f 2", "-4"),
            ("- 2. ** 2.", "4."),
            ("let x = 3 in x -1, - - x, ~-x, +x", "(2, 3, -3, 3)"),
            ("!(ref p).n", "3"),
            ("begin r := 5; end; (!r;)", "5"),
            ("[1; 2;], [|-1;|], { p with n = 1; }", "([1; 2], [|-1|], {n = 1})"),
            ("1::-2::(::) (3, [])", "[1; -2; 3]"),
            ("List.(length [1] + hd [2]), String.[length \"a\"]", "(3, [1])"),
            ("(1 [@a [2]]) + 1 [@@b]", "2"),
        ],
    );
}

#[test]
fn patterns_group_as_in_ocaml() {
    assert_values(
        "",
        &[
            ("match 1, 2 with a, _ as p -> a, p", "(1, (1, 2))"),
            ("match 1, 2 with 0 | 1 as a, b -> a + b | _ -> 0", "3"),
            ("match [1], 2 with [], b | _ :: _, b -> b", "2"),
            ("match [Some (Some (-1))] with Some Some -1 :: _ -> 1 | _ -> 0", "1"),
            ("match 'c' with 'z' .. 'a' -> 1 | _ -> 0", "1"),
            ("match raise Exit with exception Exit | exception Not_found -> 1 | _ -> 0", "1"),
        ],
    );
}

#[test]
fn definitions_need_no_separator_and_comments_are_exact() {
    let text = "#! /usr/bin/env ocaml\nlet a = 1 type t = A exception E let b = a + 1 (* \"*)\" '\"' (* *) *)\n\
        # 7 \"made.ml\"\nmodule M = struct let c = b end open M [@@@warning \"-8\"] let () = print_int c";
    assert_eq!(run(text).stdout, "2");
}

#[test]
fn every_form_of_literal_is_read() {
    assert_values(
        "",
        &[
            ("1_000, 0xFF, 0o17, 0B11, 0x1e+1", "(1000, 255, 15, 3, 31)"),
            ("-4611686018427387904 = min_int, 0x7fffffffffffffff", "(true, -1)"),
            ("1., 1e3, 1_0.2_5E-1, 0x1.8p1, 0x1p-1074 > 0.", "(1., 1000., 1.025, 3., true)"),
            (r"'\065', '\x41', '\o101', '\'', '\ ', '\b'", r"('A', 'A', 'A', '\'', ' ', '\b')"),
            ("\"a\\\n   b\\t\\u{e9}\\q\" = \"ab\\009\\195\\169\\\\q\"", "true"),
            (r#"{|a\n"|}, {id||}|id}"#, r#"("a\\n\"", "|}")"#),
        ],
    );
}

#[test]
fn literals_keep_the_bytes_of_the_file() {
    let printed = |text: &[u8]| {
        let mut command = command();
        command.args(["run", "-"]).write_stdin(text).output().unwrap().stdout
    };
    let latin = b"let citt\xE0 = \"\xE8\r\n\" let () = print_string citt\xE0; print_char '\xE9'";
    assert_eq!(printed(latin), b"\xE8\r\n\xE9");
    let inside = "e\u{301}\u{200B}−”ﬁ\r\u{2028}";
    let text =
        format!("\u{FEFF}(* '|' *)\r\nlet () = print_string (\"{inside}\" ^ {{|{inside}|}})");
    assert_eq!(printed(text.as_bytes()), inside.repeat(2).as_bytes());
    let utf16 = "\u{FEFF}let () = print_string \"é\r\n\"".encode_utf16().flat_map(u16::to_le_bytes);
    assert_eq!(printed(&utf16.collect::<Vec<_>>()), "é\r\n".as_bytes());
}

#[test]
fn text_from_slides_is_repaired_outside_literals() {
    let ran = run("let ﬁrst (x : ’a) = x;; (fun n → ﬁrst n − 1) 3, 1 ≤ 2, “a–b”, ‘c’");
    assert_eq!(ran.stdout, "(2, true, \"a–b\", 'c')\n", "{}", ran.stderr);
}

#[test]
fn a_place_is_the_one_that_an_editor_shows() {
    let ran = run(b"let s = \"\xE8\r\n\xE8\" \r\nlet \xE0 = \"\xE8\" + )".to_vec());
    assert!(ran.stderr.contains("expected an expression, found `)`\n --> <stdin>:3:15"), "{ran:?}");
}

#[test]
fn what_is_outside_the_subset_is_refused_by_name() {
    assert_errors(
        "unsupported",
        &[
            ("class c = object end", "objects"),
            ("let o = object method m = 1 end", "objects"),
            ("let f o = o#m", "objects"),
            ("let f (o : < m : int >) = 1", "objects"),
            ("let f ~x = x", "labelled"),
            ("type t = x:int -> int", "labelled"),
            ("let f ?(x = 1) () = x", "optional"),
            ("let f = function `A -> 1", "polymorphic variants"),
            ("ignore `A", "polymorphic variants"),
            ("type t = [ `A | `B ]", "polymorphic variants"),
            ("type _ t = A : int t", "GADTs"),
            ("let m = (module List : S)", "first-class"),
            ("module M = (val m)", "first-class"),
            ("module rec A : S = B", "recursive modules"),
            ("let f : 'a. 'a -> 'a = fun x -> x", "explicit polymorphism"),
            ("let f (type a) (x : a) = x", "locally abstract"),
            ("type t = ..", "extensible"),
            ("type exn += A", "extensible"),
            ("let ( let* ) = Option.bind", "binding operators"),
            ("let y = let* x = None in x", "binding operators"),
            ("let f g = match g () with effect E, k -> 1", "effects"),
            ("external f : int -> int = \"f\"", "external"),
            ("1L", "Int64"),
            ("let f a = a.{0}", "big arrays"),
            ("let%test _ = true", "extensions"),
            ("type t = [] | (::) of int * t", "new definitions"),
        ],
    );
}

#[test]
fn a_syntax_error_says_what_was_expected_and_found() {
    assert_errors(
        "syntax",
        &[
            ("let x = (1 + 2", "expected `)`, found the end of the text"),
            ("let x = [1; 2)", "what begins with `[` at 1:9 is still open"),
            ("let x = 1 § 2", "found `§` (U+00A7)"),
            ("let s = \"a", "this string is never closed"),
            ("(* 5\" *) 1", "opens a string"),
            ("List.fold_left (*) 1 []", "`( * )`"),
            ("2x", "`2x` is not a number"),
            ("'é'", "is 2 bytes"),
            (r"'\q'", "is no character"),
            (r#""\256""#, "up to 255"),
            (r#""\u{d83d}""#, r"`\u{d83d}` is no character"),
        ],
    );
    assert_errors(
        "type",
        &[("4611686018427387905", "too large"), ("let f x = x <- 1", "`x := …`")],
    );
}

#[test]
fn a_beginner_s_slip_gets_its_remedy() {
    assert_errors(
        "syntax",
        &[
            ("let f x =\n  let y = x\n  y + 1\nlet z = 2", "`let` at 2:3 is inside an expression"),
            ("let a = print_int 1;\nlet b = 2", "the `;` at 1:20 joins"),
            ("let a = 1\nlet b = 2 in b", "put `;;` before it"),
            ("let a = 1 in b = 2 in b", "has no `let`"),
            ("let a = 1 in", "a definition for the rest of the file has no `in`"),
            ("let a = 1\nif a = 1 then ()", "line 1 may lack"),
            ("if true 1 else 2", "needs `then`"),
            ("if true then print_int 1; else ()", "remove the `;`"),
            ("if true then f (); g () else ()", "between `begin` and `end`"),
            ("if a and b then 1 else 2", "`&&`"),
            ("if a then 1 elif b then 2 else 3", "`else if`"),
            ("if a then 1 else 2 end", "closes only `begin`"),
            ("while true do ()", "must end with `done`"),
            ("for i = 1 to 2 do () end", "ends with `done`"),
            ("for x in l do () done", "`for i = 1 to n do … done`"),
            ("match 1 | 0 -> 1", "needs `with`"),
            ("match 1 with 0 = 1", "`| pattern -> result`"),
            ("match 1 with 0 => 1", "`->`"),
            ("match 1 with n > 0 -> 1", "`| n when n > 0 ->`"),
            ("match [] with a @ b -> 1", "only with `::`"),
            ("match t with Node l r -> 1", "one tuple"),
            ("let f x = | 0 -> 1", "arms follow `function`"),
            ("fun 0 -> 1 | _ -> 2", "`function` may have several"),
            ("fun x = x", "`fun x -> …`"),
            ("let f a, b = a", "blanks separate parameters"),
            ("let Add a b = a + b", "write `add`"),
            ("type Tree = Leaf", "write `tree`"),
            ("type t = leaf | node", "capitals"),
            ("type t = A int", "`of` comes before"),
            ("type t = A of int, int", "`*` joins"),
            ("exception empty", "write `Empty`"),
            ("let val = 1", "`val` is a reserved word"),
            ("let f from to = 1", "`to` is a reserved word"),
            ("let x == 1", "one `=`"),
            ("let x=-1", "`= -`"),
            ("let mutable x = 1", "`let x = ref 0`"),
            ("{ a = 1; b, c }", "`;` separates"),
            ("Node 1 2", "one tuple"),
            ("List.map fun x -> x", "needs parentheses"),
            ("let s = 'text'", "double quotes"),
            ("1 + .5", "`0.5`"),
            ("// a comment\n1", "(* like this *)"),
            ("# f 1;;\n- : int = 1", "prompt"),
        ],
    );
}

#[test]
fn nesting_of_ten_thousand_is_read_and_far_more_is_a_limit() {
    let typed = |text: String| {
        Ran::of(command().args(["type", "--notation", "ocaml", "-"]).write_stdin(text))
    };
    let shapes = [
        ("(1 + ", "1", ")"),
        ("if true then 1 else ", "1", ""),
        ("(match 1 with _ -> ", "1", ")"),
        ("(let x = ", "1", " in x)"),
        ("succ (", "1", ")"),
        ("1 - ", "1", ""),
        ("- ", "max_int", ""),
    ];
    for (before, inside, after) in shapes {
        let nested = |depth| [&before.repeat(depth), inside, &after.repeat(depth)].concat();
        assert_eq!(typed(nested(10_000)).stdout, "- : int\n", "{before}");
        assert_eq!(typed(nested(11_000)).error_kinds(), ["limit"], "{before}");
    }
    for (start, level) in [("let ", "("), ("let x : ", "("), ("module M = ", "struct include ")] {
        assert_eq!(typed(start.to_owned() + &level.repeat(11_000)).error_kinds(), ["limit"]);
    }
}

#[test]
fn a_long_list_sequence_or_chain_of_let_is_no_nesting() {
    let long = |part: &str| part.repeat(20_000);
    let text = format!(
        "List.length [{}];; List.length ({}[]);; {} 3;; let x = 0 in {} x",
        long("0;"),
        long("0 :: "),
        long("();"),
        long("let x = x + 1 in ")
    );
    assert_eq!(run(text).stdout, "20000\n20000\n3\n20000\n");
}
