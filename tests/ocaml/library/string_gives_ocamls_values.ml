let why f = try ignore (f ()); "nothing" with error -> Printexc.to_string error
let s = "a banana";;
String.(length s, get s 2, make 2 'x', init 3 (fun i -> s.[i]), sub s 2 3, concat ", " ["a"; ""; "b"; ""], concat "" [], cat s s);;
String.(index s 'n', rindex s 'n', index_opt s 'z', index_from s 5 'n', rindex_from s 5 'n', rindex_from_opt s (-1) 'a', contains s 'b', contains_from s 8 'a', rcontains_from s 1 'b');;
String.(split_on_char 'a' s, split_on_char ',' "", trim " \t a b\n", trim "  ", escaped "a'\"\\\n\001\200");;
String.(uppercase_ascii s, lowercase_ascii "AÈ", capitalize_ascii s, uncapitalize_ascii "AB", capitalize_ascii "", escaped (uppercase "\224a"), lowercase "AB");;
String.(starts_with ~prefix:"a b" s, ends_with ~suffix:"ana" s, starts_with ~prefix:s "a", compare "a" "b", compare "b" "ab", equal s s);;
String.(map Char.uppercase_ascii s, mapi (fun i c -> if i = 1 then '_' else c) s, fold_left (fun l c -> c :: l) [] "ab", fold_right List.cons "ab" []);;
String.(for_all (( <> ) 'z') s, exists (( = ) 'z') s, of_seq (to_seq s), List.of_seq (to_seqi "ab"));;
List.map why String.[(fun () -> index s 'z'); (fun () -> index_from s 9 'a'); (fun () -> rindex_from s 8 'a'); (fun () -> length (make (-1) 'a')); (fun () -> Char.code s.[8])];;
Char.(code 'a', chr 98, escaped '\'', escaped '"', escaped '\255', uppercase_ascii 'z', lowercase_ascii '[', compare 'a' 'd', equal 'a' 'a');;
Char.chr 256;;
