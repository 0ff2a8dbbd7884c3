let draw () = List.init 200 (fun _ -> Random.int 6);;
List.sort_uniq compare (draw ());;
(Random.init 7; draw ()) = (Random.init 7; draw ()), (Random.init 7; draw ()) = (Random.init 8; draw ());;
List.for_all (fun x -> 0. <= x && x <= 2.) (List.init 50 (fun _ -> Random.float 2.));;
List.sort_uniq compare (List.init 50 (fun _ -> Random.bool ()));;
let state = Random.State.make [| 1 |] in let twin = Random.State.copy state in Random.State.bits state = Random.State.bits twin;;
Random.int 0;;
Sys.word_size, Sys.int_size, Sys.max_array_length, Sys.opaque_identity 1, Sys.time () >= 0.;;
