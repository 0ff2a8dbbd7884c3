(* Pseudo-random numbers: a counter, scrambled by multiplying and shifting. They are not OCaml's numbers. *)

module State = struct
  type t = { mutable counter : int }

  let scramble n =
    let n = (n lxor (n lsr 31)) * 0x2545f4914f6cdd1d in
    let n = (n lxor (n lsr 29)) * 0x1b03738712fad5c9 in
    n lxor (n lsr 32)

  let make seeds =
    let state = { counter = 0 } in
    for i = 0 to Primitive.array_length seeds - 1 do
      state.counter <- scramble (state.counter + Primitive.array_get seeds i + 1)
    done;
    state

  let make_self_init () = make [| Primitive.seed () |]
  let copy state = { counter = state.counter }

  (* 62 random bits. *)
  let next state =
    state.counter <- state.counter + 0x1e3779b97f4a7c15;
    scramble state.counter lsr 1

  (* Draws again in the last, incomplete run of [bound] numbers, which would favour the small ones. *)
  let rec below state bound =
    let n = next state in
    if n - (n mod bound) > max_int - bound + 1 then below state bound else n mod bound

  let bits state = next state lsr 32
  let int state bound = if bound <= 0 || bound >= 1 lsl 30 then invalid_arg "Random.int" else below state bound
  let full_int state bound = if bound <= 0 then invalid_arg "Random.full_int" else below state bound
  let float state bound = ldexp (float_of_int (next state lsr 9)) (-53) *. bound
  let bool state = next state land 1 = 0
end

let current = ref (State.make [||])
let get_state () = State.copy !current
let set_state state = current := State.copy state
let full_init seeds = current := State.make seeds
let init seed = full_init [| seed |]
let self_init () = current := State.make_self_init ()
let bits () = State.bits !current
let int bound = State.int !current bound
let full_int bound = State.full_int !current bound
let float bound = State.float !current bound
let bool () = State.bool !current
