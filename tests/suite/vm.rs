//! The parts of the vm that small programs do not reach.

mod limits;
mod machine_code;
mod ocaml;
mod space;

use tristack::check::{Checker, Feature, Generator, Verdict};
use tristack::{Engine, Notation, Options, Passing, Scope};

use crate::support::{outcome, tristack};

fn agrees_with_the_machine(text: &str, options: &Options) {
    let checker = Checker::empty().with(&Engine::Machine).with(&Engine::Vm);
    let comparison = checker.compare(&text.parse().unwrap(), options);
    assert_ne!(comparison.verdict(), Verdict::Disagree, "{text}\n{options:?}\n{comparison}");
}

/// Generated programs, each put in the place of `PROGRAM`.
fn in_context(seed: u64, count: usize, context: &str, max_int_bits: u64) {
    for mut sample in
        Generator::new(seed).with(Feature::ALL).notation(Notation::Decl).samples().take(count)
    {
        (sample.options.scope, sample.options.passing) = (Scope::Static, Passing::Value);
        sample.options.max_int_bits = max_int_bits;
        agrees_with_the_machine(
            &context.replace("PROGRAM", &sample.term.to_string()),
            &sample.options,
        );
    }
}

#[test]
fn inside_a_function() {
    in_context(1, 1000, "(fun -> PROGRAM end)()", 4096);
}

#[test]
fn inside_a_loop() {
    in_context(
        2,
        500,
        "decl turn = var(3) in while turn := !turn - 1 do println (PROGRAM) end end",
        4096,
    );
}

#[test]
fn with_registers_beyond_the_window() {
    let locals: String = (0..250).map(|n| format!("local{n} = -{n} ")).collect();
    in_context(3, 400, &format!("(fun -> decl {locals} in PROGRAM end end)()"), 4096);
}

#[test]
fn with_linked_closures() {
    let funs: String = (0..200).map(|n| format!("fun v{n} -> ")).collect();
    let sum: String = (0..200).map(|n| format!(" + v{n}")).collect();
    let context = format!("({funs} 0{sum}); PROGRAM");
    let listing = tristack(&["disasm", "-e", &context.replace("PROGRAM", "1")]).stdout;
    assert!(listing.contains("199 levels around") || listing.contains("198 levels around"));
    in_context(4, 400, &context, 4096);
}

#[test]
fn under_a_narrow_integer_limit() {
    in_context(5, 400, "PROGRAM", 5);
    in_context(6, 400, "PROGRAM", 63);
}

#[test]
fn division_by_a_constant_truncates_toward_zero() {
    let divisors = ["1", "2", "3", "4", "7", "1024", "1073741824"];
    let prints: String =
        divisors.map(|d| format!("println (n / {d}); println (n % {d}); ")).concat();
    for n in ["0", "1", "5", "8", "1023", "4611686018427387903", "4611686018427387904"] {
        let text = format!("decl show = fun n -> {prints} n / -1 end in show({n}); show(-{n}) end");
        agrees_with_the_machine(&text, &Options::default());
    }
}

#[test]
fn a_cell_in_a_register_is_read_at_the_right_moment() {
    let cases = [
        ("!x + (x := 10)", "11"),
        ("(x := 10) + !x", "20"),
        ("decl old = !x in x := 5; old end", "1"),
        ("(x := 2) + (x := 3)", "5"),
        ("(fun a, b -> a * 10 + b end)(!x, x := 2)", "12"),
        ("x := (x := 4) + !x", "8"),
    ];
    for (body, expected) in cases {
        for text in
            [format!("decl x = var(1) in {body}"), format!("(fun -> decl x = var(1) in {body})()")]
        {
            assert_eq!(
                outcome(Engine::Vm, &text.parse().unwrap(), &Options::default()),
                expected,
                "{text}"
            );
        }
    }
}

#[test]
fn tail_calls_permute_their_arguments() {
    for args in
        ["b, c, a", "c, a, b", "b, a, c", "c + 0, a, b", "a, a, b + c", "b + c, a + c, a + b"]
    {
        let text = format!(
            "declrec f = fun n, a, b, c -> if n then f(n - 1, {args}) else a * 10000 + b * 100 + c in f(4, 1, 2, 3)"
        );
        for order in [tristack::Order::Left, tristack::Order::Right] {
            let mut options = Options::default();
            options.order = Some(order);
            agrees_with_the_machine(&text, &options);
        }
    }
}

#[test]
fn the_collector_keeps_what_is_live_and_frees_cycles() {
    let text = "
        declrec
          garbage = fun n -> decl c = var(0) in c := fun -> c; n * 99999999999999999999 end end end
          build = fun n ->
            if n = 0 then fun -> 0 end else
              decl big = n * 100000000000000000000, cell = var(n), rest = build(n - 1), i = var(50) in
                while i := !i - 1 do garbage(!i)() end;
                declrec even = fun k -> if k then odd(k - 1) else big end end
                        odd = fun k -> if k then even(k - 1) else !cell end end
                in fun -> even(2) + even(3) + rest() end end
              end
            end
          end
        in build(3000)() end";
    let mut options = Options::default();
    options.max_memory = 4 << 20;
    assert_eq!(
        outcome(Engine::Vm, &text.parse().unwrap(), &options),
        "450150000000000000004501500"
    );
}

#[test]
fn a_variant_holds_any_content_through_collections() {
    let contents = "137438953471, 68719476735, 68719476736, -68719476736, -68719476737, \
        99999999999999999999, \"a\" + 1, #b(#c([1])), {a = #d(())}, nil, 1 :? 2, fun -> 1 end";
    let text = format!(
        "declrec wrap = fun l -> match l {{ nil -> nil | h :: t -> #a(h) :: wrap(t) }} end
                 open = fun l -> match l {{ nil -> nil | h :: t -> match h {{ #a(x) -> x }} :: open(t) }} end
         in decl l = wrap([{contents}]) i = var(9000) in while i := !i - 1 do wrap(l) end; [l, open(l)]"
    );
    agrees_with_the_machine(&text, &Options::default());
}

#[test]
fn a_field_is_found_beyond_the_table_of_layouts() {
    let fields: String = (0..300).map(|n| format!("f{n} = {n}, ")).collect();
    let small: String = (0..300).map(|n| format!(" + {{f{n} = 1}}.f{n}")).collect();
    let text = format!("decl r = {{{fields}}} in r.f0 + r.f254 + r.f255 + r.f299 {small}");
    assert_eq!(outcome(Engine::Vm, &text.parse().unwrap(), &Options::default()), "1108");
}

#[test]
fn disasm_lists_code_beside_the_source() {
    insta::assert_snapshot!(tristack(&["disasm", "examples/ackermann.decl"]).stdout);
}
