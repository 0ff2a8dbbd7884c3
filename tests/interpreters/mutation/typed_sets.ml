let fn x body = Fun (x, TInt, body)
let letrec f x body rest = Letrec (f, x, TInt, TInt, body, rest)
let leaf number = List.fold_left (fun s () -> Inserisci (s, number ())) (Vuoto TInt) (some ())

let extension want sub =
  let s = sub Collection and other () = sub Collection in
  match (want, Random.int 8) with
  | Number, n -> if n < 4 then Minimo s else Massimo s
  | Truth, (0 | 1) -> Appartiene (sub Number, s)
  | Truth, 2 -> IsEmpty s
  | Truth, 3 -> Sottoinsieme (s, other ())
  | Truth, n -> if n < 6 then ForAll (sub Test, s) else Exists (sub Test, s)
  | _, 0 -> Singoletto (sub Number, TInt)
  | _, 1 -> Inserisci (s, sub Number)
  | _, 2 -> Rimuovi (sub Number, s)
  | _, 3 -> Unione (s, other ())
  | _, 4 -> Intersezione (s, other ())
  | _, 5 -> Differenza (s, other ())
  | _, 6 -> Filter (sub Test, s)
  | _ -> Map (sub Step, s)

let rec shown = function
  | Int n -> string_of_int n
  | Bool b -> string_of_bool b
  | Set (_, items) -> listed (List.map shown items)
  | _ -> "function"

let rec named = function TInt -> "int" | TBool -> "bool" | TSet t -> named t ^ " set" | TFun _ -> "function"
let outcome e = attempt (fun () -> shown (eval e [])) ^ " : " ^ attempt (fun () -> named (teval e []))
