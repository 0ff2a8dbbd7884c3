(* Sequences, which compute each item when it is asked for, and again each time. *)

type 'a t = unit -> 'a node
and 'a node = Nil | Cons of 'a * 'a t

let empty () = Nil
let cons x rest () = Cons (x, rest)
let return x = cons x empty
let singleton = return
let rec unfold f state () = match f state with None -> Nil | Some (x, next) -> Cons (x, unfold f next)
let rec ints n () = Cons (n, ints (n + 1))
let rec repeat x () = Cons (x, repeat x)
let rec forever f () = Cons (f (), forever f)
let rec iterate f x () = Cons (x, fun () -> iterate f (f x) ())
let init n f = if n < 0 then invalid_arg "Seq.init" else unfold (fun i -> if i < n then Some (f i, i + 1) else None) 0

(* Sequences from sequences *)

let rec append s1 s2 () = match s1 () with Nil -> s2 () | Cons (x, rest) -> Cons (x, append rest s2)
let cycle s () = match s () with Nil -> Nil | Cons (x, rest) -> let rec again () = append s again () in Cons (x, append rest again)
let rec map f s () = match s () with Nil -> Nil | Cons (x, rest) -> Cons (f x, map f rest)

let rec filter_map f s () =
  match s () with
  | Nil -> Nil
  | Cons (x, rest) -> (match f x with None -> filter_map f rest () | Some y -> Cons (y, filter_map f rest))

let rec filter p s () =
  match s () with Nil -> Nil | Cons (x, rest) -> if p x then Cons (x, filter p rest) else filter p rest ()

let rec flat_map f s () = match s () with Nil -> Nil | Cons (x, rest) -> append (f x) (flat_map f rest) ()
let concat_map = flat_map
let concat s = flat_map (fun inner -> inner) s

let rec map2 f s1 s2 () =
  match s1 () with
  | Nil -> Nil
  | Cons (x, rest1) -> (match s2 () with Nil -> Nil | Cons (y, rest2) -> Cons (f x y, map2 f rest1 rest2))

let zip s1 s2 = map2 (fun x y -> (x, y)) s1 s2
let mapi f s = map2 f (ints 0) s
let rec scan f acc s () = Cons (acc, fun () -> match s () with Nil -> Nil | Cons (x, rest) -> scan f (f acc x) rest ())

let rec take n s =
  if n < 0 then invalid_arg "Seq.take"
  else if n = 0 then empty
  else fun () -> match s () with Nil -> Nil | Cons (x, rest) -> Cons (x, take (n - 1) rest)

let rec drop n s =
  if n < 0 then invalid_arg "Seq.drop"
  else if n = 0 then s
  else fun () -> match s () with Nil -> Nil | Cons (_, rest) -> drop (n - 1) rest ()

let rec take_while p s () = match s () with Cons (x, rest) when p x -> Cons (x, take_while p rest) | _ -> Nil
let rec drop_while p s () = match s () with Cons (x, rest) when p x -> drop_while p rest () | node -> node

(* Using a sequence up *)

let is_empty s = match s () with Nil -> true | Cons _ -> false
let uncons s = match s () with Nil -> None | Cons (x, rest) -> Some (x, rest)
let rec fold_left f acc s = match s () with Nil -> acc | Cons (x, rest) -> fold_left f (f acc x) rest
let rec iter f s = match s () with Nil -> () | Cons (x, rest) -> f x; iter f rest
let iteri f s = ignore (fold_left (fun i x -> f i x; i + 1) 0 s)
let length s = fold_left (fun n _ -> n + 1) 0 s
let find p s = match filter p s () with Nil -> None | Cons (x, _) -> Some x
let find_map f s = match filter_map f s () with Nil -> None | Cons (y, _) -> Some y
let exists p s = not (is_empty (filter p s))
let for_all p s = not (exists (fun x -> not (p x)) s)
