(* Old objects that get young parts, and frames that outlive many collections. *)
type node = { mutable items : int list; mutable name : string }
let table = Array.init 300 (fun _ -> { items = []; name = "" })
let cell = ref [] and copies = Array.make 5000 (0, "")
let churn n = ignore (Sys.opaque_identity (List.init n (fun i -> (i, i))))
let rec down n =
  if n = 0 then (churn 20_000; 0) else begin
    let mine = [n; n + 1] and node = table.(n mod 300) in
    node.items <- n :: node.items; node.name <- string_of_int n; cell := mine;
    let below = try down (n - 1) with Failure s -> String.length s in
    let later = (below, mine) in
    churn 8;
    if n mod 5000 = 0 then failwith (String.make (below mod 100) 'x');
    fst later + List.length (snd later) + List.hd mine
  end
let () = print_int (try down 19_999 with Failure _ -> -1)
let () =
  for turn = 1 to 20 do
    let fresh = Array.init 100 (fun i -> (i + turn, string_of_int i)) in
    Array.blit fresh 0 copies (turn * 200) 100; Array.blit copies 50 copies 0 4000; churn 3000
  done;
  let large = Array.make 100_000 [List.hd !cell] in
  churn 50_000;
  Printf.printf " %d %d %d" (Array.fold_left (fun n (a, s) -> n + a + String.length s) 0 copies)
    (Array.fold_left (fun n it -> n + List.length it.items + int_of_string it.name) 0 table) (List.hd large.(99_999))
