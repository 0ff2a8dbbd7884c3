(* Sets with a type tag and names in Italian, and a static type checker for the same language. *)

type tipo = TInt | TBool | TFun of tipo * tipo | TSet of tipo

type exp =
  | Eint of int | Ebool of bool | Den of string
  | Sum of exp * exp | Diff of exp * exp | Prod of exp * exp
  | Eq of exp * exp | Less of exp * exp | And of exp * exp | Not of exp
  | Ifthenelse of exp * exp * exp | Let of string * exp * exp
  | Fun of string * tipo * exp | Apply of exp * exp
  | Letrec of string * string * tipo * tipo * exp * exp
  | Vuoto of tipo | Singoletto of exp * tipo | Inserisci of exp * exp | Rimuovi of exp * exp
  | Appartiene of exp * exp | IsEmpty of exp | Sottoinsieme of exp * exp
  | Unione of exp * exp | Intersezione of exp * exp | Differenza of exp * exp
  | Minimo of exp | Massimo of exp
  | ForAll of exp * exp | Exists of exp * exp | Filter of exp * exp | Map of exp * exp

type value =
  | Int of int | Bool of bool | Set of tipo * value list
  | Closure of string * exp * env | RecClosure of string * string * exp * env
and env = (string * value) list

let bind env name v = (name, v) :: env
let rec lookup env name =
  match env with [] -> failwith "unbound" | (own, v) :: rest -> if own = name then v else lookup rest name

let int = function Int n -> n | _ -> failwith "not an integer"
let bool = function Bool b -> b | _ -> failwith "not a boolean"
let parts = function Set (t, items) -> (t, items) | _ -> failwith "not a set"
let items s = snd (parts s)
let type_of = function Int _ -> TInt | Bool _ -> TBool | _ -> failwith "no item"
let rec mem v = function [] -> false | first :: rest -> first = v || mem v rest

let insert s v =
  let t, old = parts s in
  if type_of v <> t then failwith "wrong type" else if mem v old then s else Set (t, v :: old)

let keep test s = Set (fst (parts s), List.filter test (items s))
let rec best wins = function
  | [] -> failwith "empty"
  | [ last ] -> last
  | first :: rest -> let other = best wins rest in if wins first other then first else other

let rec eval e env =
  match e with
  | Eint n -> Int n
  | Ebool b -> Bool b
  | Den name -> lookup env name
  | Sum (a, b) -> Int (int (eval a env) + int (eval b env))
  | Diff (a, b) -> Int (int (eval a env) - int (eval b env))
  | Prod (a, b) -> Int (int (eval a env) * int (eval b env))
  | Eq (a, b) -> Bool (int (eval a env) = int (eval b env))
  | Less (a, b) -> Bool (int (eval a env) < int (eval b env))
  | And (a, b) -> let p = bool (eval a env) and q = bool (eval b env) in Bool (p && q)
  | Not a -> Bool (not (bool (eval a env)))
  | Ifthenelse (g, a, b) -> if bool (eval g env) then eval a env else eval b env
  | Let (name, a, body) -> eval body (bind env name (eval a env))
  | Fun (x, _, body) -> Closure (x, body, env)
  | Apply (f, a) -> call (eval f env) (eval a env)
  | Letrec (f, x, _, _, body, rest) -> eval rest (bind env f (RecClosure (f, x, body, env)))
  | Vuoto t -> Set (t, [])
  | Singoletto (a, t) -> insert (Set (t, [])) (eval a env)
  | Inserisci (s, a) -> insert (eval s env) (eval a env)
  | Rimuovi (a, s) -> let v = eval a env in keep (fun own -> own <> v) (eval s env)
  | Appartiene (a, s) -> Bool (mem (eval a env) (items (eval s env)))
  | IsEmpty s -> Bool (items (eval s env) = [])
  | Sottoinsieme (a, b) -> let all = items (eval b env) in Bool (List.for_all (fun v -> mem v all) (items (eval a env)))
  | Unione (a, b) -> List.fold_left insert (eval a env) (items (eval b env))
  | Intersezione (a, b) -> let all = items (eval b env) in keep (fun v -> mem v all) (eval a env)
  | Differenza (a, b) -> let all = items (eval b env) in keep (fun v -> not (mem v all)) (eval a env)
  | Minimo s -> best (fun a b -> a < b) (items (eval s env))
  | Massimo s -> best (fun a b -> a > b) (items (eval s env))
  | ForAll (p, s) -> let f = eval p env in Bool (List.for_all (fun v -> bool (call f v)) (items (eval s env)))
  | Exists (p, s) -> let f = eval p env in Bool (List.exists (fun v -> bool (call f v)) (items (eval s env)))
  | Filter (p, s) -> let f = eval p env in keep (fun v -> bool (call f v)) (eval s env)
  | Map (f, s) ->
      let t, old = parts (eval s env) in
      List.fold_left insert (Set (t, [])) (List.map (call (eval f env)) old)

and call f v =
  match f with
  | Closure (x, body, saved) -> eval body (bind saved x v)
  | RecClosure (g, x, body, saved) -> eval body (bind (bind saved g f) x v)
  | _ -> failwith "not a function"

let item_type = function TSet t -> t | _ -> failwith "not a set"
let set_of t = if t = TInt || t = TBool then TSet t else failwith "no item"

let rec teval e tenv =
  let want t a = if teval a tenv <> t then failwith "wrong type" in
  match e with
  | Eint _ -> TInt
  | Ebool _ -> TBool
  | Den name -> lookup tenv name
  | Sum (a, b) | Diff (a, b) | Prod (a, b) -> want TInt a; want TInt b; TInt
  | Eq (a, b) | Less (a, b) -> want TInt a; want TInt b; TBool
  | And (a, b) -> want TBool a; want TBool b; TBool
  | Not a -> want TBool a; TBool
  | Ifthenelse (g, a, b) -> want TBool g; let t = teval a tenv in want t b; t
  | Let (name, a, body) -> teval body (bind tenv name (teval a tenv))
  | Fun (x, t, body) -> TFun (t, teval body (bind tenv x t))
  | Apply (f, a) -> (match teval f tenv with TFun (t, u) -> want t a; u | _ -> failwith "not a function")
  | Letrec (f, x, t, u, body, rest) ->
      let inner = bind tenv f (TFun (t, u)) in
      if teval body (bind inner x t) = u then teval rest inner else failwith "wrong result"
  | Vuoto t -> set_of t
  | Singoletto (a, t) -> want t a; set_of t
  | Inserisci (s, a) | Rimuovi (a, s) -> let t = teval s tenv in want (item_type t) a; t
  | Appartiene (a, s) -> want (item_type (teval s tenv)) a; TBool
  | IsEmpty s -> ignore (item_type (teval s tenv)); TBool
  | Sottoinsieme (a, b) -> want (TSet (item_type (teval a tenv))) b; TBool
  | Unione (a, b) | Intersezione (a, b) | Differenza (a, b) -> let t = TSet (item_type (teval a tenv)) in want t b; t
  | Minimo s | Massimo s -> item_type (teval s tenv)
  | ForAll (p, s) | Exists (p, s) -> want (TFun (item_type (teval s tenv), TBool)) p; TBool
  | Filter (p, s) -> let t = teval s tenv in want (TFun (item_type t, TBool)) p; t
  | Map (f, s) -> let t = item_type (teval s tenv) in want (TFun (t, t)) f; TSet t
