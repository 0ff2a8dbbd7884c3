(* First in, first out: a chain of links that is taken from at [front], and grows at [back]. *)

type 'a link = End | Link of { item : 'a; mutable next : 'a link }
type 'a t = { mutable front : 'a link; mutable back : 'a link; mutable size : int }

exception Empty

let create () = { front = End; back = End; size = 0 }
let clear q = q.front <- End; q.back <- End; q.size <- 0
let is_empty q = q.size = 0
let length q = q.size

let attach q first last count =
  (match q.back with End -> q.front <- first | Link back -> back.next <- first);
  q.back <- last;
  q.size <- q.size + count

let add item q = let link = Link { item; next = End } in attach q link link 1
let push = add
let transfer source target = if source.size > 0 then (attach target source.front source.back source.size; clear source)
let peek q = match q.front with End -> raise Empty | Link { item; _ } -> item
let top = peek
let peek_opt q = if is_empty q then None else Some (peek q)

let take q =
  match q.front with
  | End -> raise Empty
  | Link { item; next = End } -> clear q; item
  | Link { item; next } -> q.front <- next; q.size <- q.size - 1; item

let pop = take
let take_opt q = if is_empty q then None else Some (take q)
let rec fold_links f acc = function End -> acc | Link { item; next } -> fold_links f (f acc item) next
let fold f acc q = fold_links f acc q.front
let iter f q = fold (fun () item -> f item) () q
let copy q = let twin = create () in iter (fun item -> add item twin) q; twin
let to_seq q = Seq.unfold (function End -> None | Link { item; next } -> Some (item, next)) q.front
let add_seq q seq = Seq.iter (fun item -> add item q) seq
let of_seq seq = let q = create () in add_seq q seq; q
