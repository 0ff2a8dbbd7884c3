(* One small language with two interpreters. The first is recursive, and so leaves its pending work to OCaml.
   The second keeps that work on three stacks of its own, as tristack's machine does. *)

type exp =
  | Eint of int
  | Den of string
  | Sum of exp * exp
  | Diff of exp * exp
  | Ifzero of exp * exp * exp
  | Rec of string * string * exp (* a function's own name, its parameter and its body *)
  | Appl of exp * exp

type value = Int of int | Closure of string * string * exp * env
and env = (string * value) list

let number = function Int n -> n | Closure _ -> failwith "expected a number"

(* The body of a function, and the environment in which a call runs it. *)
let enter f argument =
  match f with
  | Closure (name, parameter, body, env) -> (body, (parameter, argument) :: (name, f) :: env)
  | Int _ -> failwith "expected a function"

let rec recursive e env =
  match e with
  | Eint n -> Int n
  | Den name -> List.assoc name env
  | Sum (a, b) -> Int (number (recursive a env) + number (recursive b env))
  | Diff (a, b) -> Int (number (recursive a env) - number (recursive b env))
  | Ifzero (test, yes, no) -> recursive (if number (recursive test env) = 0 then yes else no) env
  | Rec (name, parameter, body) -> Closure (name, parameter, body, env)
  | Appl (f, a) ->
    let body, env = enter (recursive f env) (recursive a env) in
    recursive body env

(* [Expr1] starts a construct. [Expr2] finishes it, once its parts have left their values. *)
type task = Expr1 of exp | Expr2 of exp | Return

let iterative program =
  let cstack = Stack.create () and tempvalstack = Stack.create () and envstack = Stack.create () in
  let schedule tasks = List.iter (fun task -> Stack.push task cstack) (List.rev tasks) in
  let give value = Stack.push value tempvalstack and take () = Stack.pop tempvalstack in
  let arithmetic operator = let a = take () in give (Int (operator (number a) (number (take ())))) in
  schedule [ Expr1 program ];
  Stack.push [] envstack;
  while not (Stack.is_empty cstack) do
    match Stack.pop cstack with
    | Expr1 (Sum (a, b) | Diff (a, b) | Appl (a, b) as e) -> schedule [ Expr1 b; Expr1 a; Expr2 e ]
    | Expr1 (Ifzero (test, _, _) as e) -> schedule [ Expr1 test; Expr2 e ]
    | Expr1 e -> schedule [ Expr2 e ]
    | Expr2 (Eint n) -> give (Int n)
    | Expr2 (Den name) -> give (List.assoc name (Stack.top envstack))
    | Expr2 (Sum _) -> arithmetic ( + )
    | Expr2 (Diff _) -> arithmetic ( - )
    | Expr2 (Ifzero (_, yes, no)) -> schedule [ Expr1 (if number (take ()) = 0 then yes else no) ]
    | Expr2 (Rec (name, parameter, body)) -> give (Closure (name, parameter, body, Stack.top envstack))
    | Expr2 (Appl _) ->
      let f = take () in
      let body, env = enter f (take ()) in
      Stack.push env envstack;
      schedule [ Expr1 body; Return ]
    | Return -> ignore (Stack.pop envstack)
  done;
  take ()

(* 1 + 2 + ... + n *)
let sum n =
  let body = Ifzero (Den "n", Eint 0, Sum (Den "n", Appl (Den "sum", Diff (Den "n", Eint 1)))) in
  Appl (Rec ("sum", "n", body), Eint n)

let () =
  Printf.printf "recursive: %d\n" (number (recursive (sum 100) []));
  Printf.printf "iterative: %d\n" (number (iterative (sum 100)))

(* expect: recursive: 5050 | iterative: 5050 *)
