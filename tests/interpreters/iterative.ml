(* The lecture's iterative interpreter, on global stacks that it never clears, with dictionaries. *)

type exp =
  | Eint of int | Ebool of bool | Den of string
  | Sum of exp * exp | Diff of exp * exp | Prod of exp * exp
  | Eq of exp * exp | Less of exp * exp | And of exp * exp | Not of exp
  | Ifthenelse of exp * exp * exp | Let of string * exp * exp
  | Fun of string * exp | Apply of exp * exp | Letrec of string * string * exp * exp
  | EmptyDict | Insert of exp * string * exp | Delete of exp * string | Get of string * exp
  | HasKey of string * exp | Keep of string list * exp | Iterate of exp * exp

type value =
  | Int of int | Bool of bool | Dict of (string * value) list | Unbound
  | Closure of string * exp * env | RecClosure of string * string * exp * env
and env = string -> value

type labelled = Expr1 of exp | Expr2 of exp | Return

let emptyenv : env = fun _ -> Unbound
let bind env name v : env = fun other -> if other = name then v else env other

let cstack : labelled Stack.t = Stack.create ()
let tempvalstack : value Stack.t = Stack.create ()
let envstack : env Stack.t = Stack.create ()

let give v = Stack.push v tempvalstack
let take () = Stack.pop tempvalstack
let int () = match take () with Int n -> n | _ -> failwith "not an integer"
let bool () = match take () with Bool b -> b | _ -> failwith "not a boolean"
let pairs () = match take () with Dict pairs -> pairs | _ -> failwith "not a dictionary"
let later e = Stack.push (Expr1 e) cstack
let frame body env = Stack.push Return cstack; Stack.push env envstack; later body
let without key all = List.filter (fun (own, _) -> own <> key) all

let enter f v =
  match f with
  | Closure (x, body, saved) -> frame body (bind saved x v)
  | RecClosure (g, x, body, saved) -> frame body (bind (bind saved g f) x v)
  | _ -> failwith "not a function"

let rec step () =
  let env = Stack.top envstack in
  match Stack.pop cstack with
  | Return -> ignore (Stack.pop envstack)
  | Expr1 e -> (
      Stack.push (Expr2 e) cstack;
      match e with
      | Sum (a, b) | Diff (a, b) | Prod (a, b) | Eq (a, b) | Less (a, b) | And (a, b) -> later a; later b
      | Apply (a, b) | Insert (a, _, b) | Iterate (a, b) -> later a; later b
      | Not a | Ifthenelse (a, _, _) | Let (_, a, _) -> later a
      | Delete (a, _) | Get (_, a) | HasKey (_, a) | Keep (_, a) -> later a
      | _ -> ())
  | Expr2 e -> (
      match e with
      | Eint n -> give (Int n)
      | Ebool b -> give (Bool b)
      | Den name -> give (env name)
      | Sum _ -> let a = int () in let b = int () in give (Int (a + b))
      | Diff _ -> let a = int () in let b = int () in give (Int (a - b))
      | Prod _ -> let a = int () in let b = int () in give (Int (a * b))
      | Eq _ -> let a = int () in let b = int () in give (Bool (a = b))
      | Less _ -> let a = int () in let b = int () in give (Bool (a < b))
      | And _ -> let a = bool () in let b = bool () in give (Bool (a && b))
      | Not _ -> give (Bool (not (bool ())))
      | Ifthenelse (_, a, b) -> later (if bool () then a else b)
      | Let (name, _, body) -> frame body (bind env name (take ()))
      | Fun (x, body) -> give (Closure (x, body, env))
      | Apply _ -> let f = take () in let v = take () in enter f v
      | Letrec (f, x, body, rest) -> frame rest (bind env f (RecClosure (f, x, body, env)))
      | EmptyDict -> give (Dict [])
      | Insert (_, key, _) -> let old = pairs () in let v = take () in give (Dict ((key, v) :: without key old))
      | Delete (_, key) -> give (Dict (without key (pairs ())))
      | Get (key, _) -> give (List.assoc key (pairs ()))
      | HasKey (key, _) -> give (Bool (List.exists (fun (own, _) -> own = key) (pairs ())))
      | Keep (keys, _) -> give (Dict (List.filter (fun (key, _) -> List.mem key keys) (pairs ())))
      | Iterate _ -> let f = take () in let old = pairs () in give (Dict (List.map (fun (key, v) -> (key, call f v)) old)))

and call f v =
  let depth = Stack.length cstack in
  enter f v;
  while Stack.length cstack > depth do step () done;
  take ()

let sem e env =
  frame e env;
  while not (Stack.is_empty cstack) do step () done;
  take ()
