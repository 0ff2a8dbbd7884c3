let sorted t = List.sort compare (Hashtbl.fold (fun k v l -> (k, v) :: l) t [])
let t = Hashtbl.create 1;;
Hashtbl.add t 0 "old"; for i = 0 to 99 do Hashtbl.add t i (string_of_int i) done; Hashtbl.(length t, find_all t 0, find t 99, mem t 100);;
Hashtbl.replace t 0 "new"; Hashtbl.(length t, find_all t 0);;
let twin = Hashtbl.copy t in Hashtbl.remove t 0; Hashtbl.remove t 100; Hashtbl.replace twin 1 "one"; Hashtbl.(find t 0, find t 1, find twin 0, length t);;
Hashtbl.filter_map_inplace (fun k v -> if k < 3 then Some (v ^ "!") else None) t; sorted t, Hashtbl.length t;;
sorted (Hashtbl.of_seq (Hashtbl.to_seq t)), List.sort compare (List.of_seq (Hashtbl.to_seq_keys t));;
Hashtbl.reset t; Hashtbl.find_opt t 1, t;;
Hashtbl.find t 1;;
module Words = Hashtbl.Make (struct
  type t = string
  let equal a b = String.lowercase_ascii a = String.lowercase_ascii b
  let hash s = Hashtbl.hash (String.lowercase_ascii s)
end);;
let w = Words.create 4 in Words.add w "One" 1; Words.replace w "ONE" 2; Words.find w "one", Words.length w;;
Hashtbl.hash [1, "a"] = Hashtbl.hash [1, "a"];;
