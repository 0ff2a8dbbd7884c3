let fn x body = Fun (x, body)
let letrec f x body rest = Letrec (f, x, body, rest)
let key () = pick [ "k"; "l"; "m" ]
let leaf number = List.fold_left (fun d () -> Insert (d, key (), number ())) EmptyDict (some ())

let extension want sub =
  let d = sub Collection in
  match (want, Random.int 4) with
  | Number, _ -> Get (key (), d)
  | Truth, _ -> HasKey (key (), d)
  | _, 0 -> Insert (d, key (), sub Number)
  | _, 1 -> Delete (d, key ())
  | _, 2 -> Keep (List.map key (some ()), d)
  | _ -> Iterate (sub Step, d)

let rec shown = function
  | Int n -> string_of_int n
  | Bool b -> string_of_bool b
  | Dict pairs -> listed (List.map (fun (key, v) -> key ^ ":" ^ shown v) pairs)
  | Unbound -> "error"
  | _ -> "function"

let outcome e =
  Stack.clear cstack; Stack.clear tempvalstack; Stack.clear envstack;
  attempt (fun () -> shown (sem e emptyenv))
