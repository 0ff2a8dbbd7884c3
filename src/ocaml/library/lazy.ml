(* Values that are computed once, when they are first needed. [lazy e] means [from_fun (fun () -> e)]. *)

type 'a t = 'a lazy_t

(* What a lazy value is when the program runs. The printer of values relies on [Forced] being first. *)
type 'a state = Forced of 'a | Waiting of (unit -> 'a) | Failed of exn | Running
type 'a suspension = { mutable state : 'a state }

exception Undefined

let from_fun (compute : unit -> 'a) : 'a t = Primitive.cast { state = Waiting compute }
let from_val (x : 'a) : 'a t = Primitive.cast { state = Forced x }

let force (l : 'a t) : 'a =
  let suspension : 'a suspension = Primitive.cast l in
  match suspension.state with
  | Forced x -> x
  | Failed error -> raise error
  | Running -> raise Undefined
  | Waiting compute ->
    suspension.state <- Running;
    (match compute () with
     | x -> suspension.state <- Forced x; x
     | exception error -> suspension.state <- Failed error; raise error)

let force_val = force
let is_val (l : 'a t) = match (Primitive.cast l : 'a suspension).state with Forced _ -> true | _ -> false
let map f l = from_fun (fun () -> f (force l))
let map_val f l = if is_val l then from_val (f (force l)) else map f l
