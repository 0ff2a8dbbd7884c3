//! Builds a term, steps the machine through it and shows the three stacks. Then runs a text.
//!
//!     cargo run --example step

use tristack::build::{Appl, Den, Eint, Fun, Sum};
use tristack::{Engine, Error, Machine, Options, Term};

fn main() -> Result<(), Error> {
    let term: Term = Appl(Fun(["x"], Sum(Den("x"), Eint(1))), [Eint(41)]).into();
    let options = Options::default();

    let mut machine = Machine::new(&term, &options);
    while let Some(step) = machine.step(&mut ()) {
        println!("{} {} {}", step.number, step.rule, step.construct.unwrap_or_default());
        let frames = machine.cstack().zip(machine.tempvalstack()).zip(machine.envstack());
        for ((constructs, values), bindings) in frames.rev() {
            let bindings = bindings.iter().map(|(name, value)| format!("{name} = {value}"));
            println!("    {}  {}  {}", list(constructs), list(values), list(bindings));
        }
    }
    println!("{term} = {}", machine.run(&mut ()).result?);

    for term in tristack::read("decl x = println 6 in x * 7 end")? {
        let mut output = Vec::new();
        let answer = Engine::Machine.run(&term, &options, &mut output).result?;
        println!("{term} prints {} and gives {answer}", list(output));
    }
    Ok(())
}

fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("[{}]", items.join("; "))
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
