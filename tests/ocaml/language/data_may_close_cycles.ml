type node = { name : string; mutable next : node option }
let ring () =
  let a = { name = "a"; next = None } in
  let b = { name = "b"; next = Some a } in
  a.next <- Some b; a
let rec walk n node = match node.next with Some next when n > 0 -> node.name ^ walk (n - 1) next | _ -> node.name;;
walk 4 (ring ());;
let a = ring () in compare a a, a == a, Hashtbl.hash a = Hashtbl.hash a;;
let knot = ref (fun _ -> 0) in knot := (fun n -> if n = 0 then 1 else n * !knot (n - 1)); !knot 5;;
type counter = Idle | Counting of { mutable total : int; step : int };;
let c = Counting { total = 0; step = 2 } in (match c with Counting r -> r.total <- r.total + r.step | Idle -> ()); c;;
