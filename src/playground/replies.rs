//! Runs every phrase, and reports what each prints and comes to.

use serde_json::json;

use super::request::Request;
use crate::engine::machine::Machine;
use crate::syntax::Error;
use crate::trace::recorder::Offsets;
use crate::trace::{Ending, Listener, Transcript};

pub fn replies(request: &Request, report: &mut dyn FnMut(&str)) -> Result<(), Error> {
    if request.is_ocaml() {
        return super::ocaml::replies(request, report);
    }
    let (options, mut host) = (request.options("rules")?, request.host());
    for (phrase, term) in request.phrases()?.into_iter().enumerate() {
        let mut listener = Listener::<Transcript>::new(&mut host);
        let outcome = match &term {
            Ok(term) => {
                let mut machine = Machine::new(term, &options);
                machine.run_for(u64::MAX, &mut listener);
                Offsets::new(term.tree.source()).outcome(&Ending::of(&machine))
            }
            Err(error) => json!({ "error": super::failure(error) }),
        };
        let (reply, failure) = (outcome["result"].as_str().unwrap_or(""), &outcome["error"]);
        let printed = listener.printed.json();
        let all =
            json!({ "phrase": phrase, "printed": printed, "reply": reply, "failure": failure });
        report(&all.to_string());
    }
    Ok(())
}
