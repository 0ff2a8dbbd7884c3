(* The most frequent words of a text, with a map from the library's functor. *)

module Words = Map.Make (String)

let text = "the machine has three stacks and the three stacks hold the whole state"
let count counts word = Words.add word (1 + Option.value (Words.find_opt word counts) ~default:0) counts

let () =
  String.split_on_char ' ' text
  |> List.fold_left count Words.empty
  |> Words.bindings
  |> List.stable_sort (fun (_, a) (_, b) -> compare b a)
  |> List.filteri (fun place _ -> place < 3)
  |> List.iter (fun (word, times) -> Printf.printf "%-8s %d\n" word times)

(* expect: the      3 | stacks   2 | three    2 *)
