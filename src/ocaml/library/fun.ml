(* Functions on functions. *)

let id x = x
let const x _ = x
let flip f a b = f b a
let negate p x = not (p x)
let compose f g x = f (g x)

exception Finally_raised of exn

let protect ~finally work =
  let finish () : unit = try finally () with error -> raise (Finally_raised error) in
  match work () with
  | result -> finish (); result
  | exception error -> finish (); raise error
