type left = Leaf | Node of left * int | Boxed of left array | Held of left ref
let rec build n t = if n = 0 then t else build (n - 1) (Node (Boxed [| Held (ref t) |], n));;
let a = build 100_000 Leaf and b = build 100_000 Leaf in
(a = b, compare a (build 99_999 Leaf), Hashtbl.hash a = Hashtbl.hash b);;
let rec down n = if n = 0 then raise Exit else 1 + down (n - 1) in try down 300_000 with Exit -> 0
(* expect: (true, 1, true) | 0 *)
