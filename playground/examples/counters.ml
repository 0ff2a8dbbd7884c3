(* Each call of make_counter makes a cell of its own.
   The call ends, but the closure keeps its scope alive. *)

let make_counter () =
  let count = ref 0 in
  fun () ->
    count := !count + 1;
    !count;;

let first = make_counter () in
let second = make_counter () in
let a = first () in
let b = first () in
(a, b, second ());;
