type node = { mutable next : node option; around : node option array; load : string }
let () = for _ = 1 to 2000 do
  let a = { next = None; around = [||]; load = String.make 10_000 'a' } in
  let b = { next = None; around = [| None |]; load = String.make 10_000 'b' } in
  a.next <- Some a;
  b.around.(0) <- Some b
done;;
"freed"
(* expect --max-memory 8M: "freed" *)
