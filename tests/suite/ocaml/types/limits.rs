//! Programs that are long, deep, or too much for inference.

use tristack::ErrorKind;

use super::answer;
use crate::support::on_a_small_stack;

fn nested(opening: &str, middle: &str, closing: &str) -> String {
    format!("{}{middle}{}", opening.repeat(10_000), closing.repeat(10_000))
}

#[test]
fn nesting_of_ten_thousand_is_typed_and_run() {
    on_a_small_stack(|| {
        for (program, ending) in [
            (nested("1 + (", "0", ")"), "= 10000"),
            (nested("if false then 0 else ", "7", ""), "= 7"),
            (nested("match 1 with _ -> ", "7", ""), "= 7"),
            (nested("let x = ", "7", " in x"), "= 7"),
            (nested("fun x -> ", "7", ""), "int = <fun>"),
            (nested("[", "7", "]"), "]]]"),
            (nested("Some (", "7", ")"), ")))"),
            (format!("match None with {} -> 0 | _ -> 7", nested("Some (", "1", ")")), "= 7"),
            (format!("let f (x : int{}) = 7;; f []", " list".repeat(10_000)), "= 7"),
        ] {
            let reply =
                answer(&program).unwrap_or_else(|error| panic!("{}: {error}", &program[..40]));
            assert!(reply.ends_with(ending), "{}", &program[..40]);
        }
    });
}

#[test]
fn a_hundred_thousand_in_a_row_is_no_nesting() {
    on_a_small_stack(|| {
        let many = |piece: &str| piece.repeat(100_000);
        for program in [
            format!("List.length [{}]", many("0; ")),
            format!("let n = ref 0 in {} !n", many("incr n; ")),
            format!("let n = 0 in {} n", many("let n = n + 1 in ")),
        ] {
            assert_eq!(answer(&program).unwrap(), "- : int = 100000");
        }
    });
}

#[test]
fn exponential_types_and_functors_meet_a_limit() {
    let doubling = format!("let f x = (x, x) in {} f 0", "let f x = f (f x) in ".repeat(40));
    let twice = "module F (X : sig end) = struct module A = F (X) module B = F (X) end ";
    let functors = format!("module F (X : sig end) = struct let x = 1 end {}", twice.repeat(12));
    let aliases = format!(
        "module M = struct end {}",
        "module M = struct module A = M module B = M end ".repeat(20)
    );
    for program in [doubling, functors, aliases] {
        let mut options = tristack::Options::default();
        options.max_memory = 16 << 20;
        let mut toplevel =
            tristack::OcamlToplevel::new(tristack::Engine::Machine, &options).unwrap();
        let error = toplevel.run(&program, &mut ()).into_iter().find_map(Result::err).unwrap();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_eq!(toplevel.run("1 + 1", &mut ())[0].as_ref().unwrap(), "- : int = 2");
    }
}
