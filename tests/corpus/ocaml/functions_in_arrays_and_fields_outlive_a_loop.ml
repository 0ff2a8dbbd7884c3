type box = { mutable run : unit -> int }
let all = Array.make 3 (fun () -> 0) and box = { run = fun () -> 0 }
let () = for i = 1 to 3000 do
  let copy = Array.append all [| fun () -> i |] in
  Array.blit copy 1 all 0 3;
  box.run <- (let add a b () = a + b in add i 1)
done;;
(Array.map (fun f -> f ()) all, box.run ())
(* expect: ([|2998; 2999; 3000|], 3001) *)
