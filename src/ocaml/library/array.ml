(* Arrays. *)

type 'a t = 'a array

let length = Primitive.array_length
let get = Primitive.array_get
let set = Primitive.array_set
let unsafe_get = Primitive.array_get
let unsafe_set = Primitive.array_set
let append = Primitive.array_append

(* Making and copying *)

let make n x = if n < 0 || n >= 1 lsl 54 then invalid_arg "Array.make" else Primitive.array_make n x
let create = make
let create_float n = if n < 0 then invalid_arg "Float.Array.create" else make n 0.
let make_float = create_float

let init n f =
  if n < 0 then invalid_arg "Array.init"
  else if n = 0 then [||]
  else begin
    let a = make n (f 0) in
    for i = 1 to n - 1 do set a i (f i) done;
    a
  end

let make_matrix rows columns x = if rows < 0 then invalid_arg "Array.make" else init rows (fun _ -> make columns x)
let create_matrix = make_matrix

let init_matrix rows columns f =
  if rows < 0 || columns < 0 then invalid_arg "Array.init_matrix" else init rows (fun i -> init columns (f i))

let outside a start count = start < 0 || count < 0 || start > length a - count
let copy a = Primitive.array_sub a 0 (length a)
let sub a start count = if outside a start count then invalid_arg "Array.sub" else Primitive.array_sub a start count

let fill a start count x =
  if outside a start count then invalid_arg "Array.fill";
  for i = start to start + count - 1 do set a i x done

let blit source from target start count =
  if outside source from count || outside target start count then invalid_arg "Array.blit"
  else Primitive.array_blit source from target start count

let concat arrays =
  (* The whole is made at the end of the list, where its length is known, and filled on the way back. *)
  let rec place start = function
    | [] -> [||]
    | a :: rest when length a = 0 -> place start rest
    | a :: rest ->
      let stop = start + length a in
      let later = place stop rest in
      let whole = if length later = 0 then make stop (get a 0) else later in
      blit a 0 whole start (length a);
      whole
  in
  place 0 arrays

(* Going through an array *)

let iter f a = for i = 0 to length a - 1 do f (get a i) done
let iteri f a = for i = 0 to length a - 1 do f i (get a i) done
let map f a = init (length a) (fun i -> f (get a i))
let mapi f a = init (length a) (fun i -> f i (get a i))
let map_inplace f a = for i = 0 to length a - 1 do set a i (f (get a i)) done
let mapi_inplace f a = for i = 0 to length a - 1 do set a i (f i (get a i)) done
let rec fold_up f acc a i = if i = length a then acc else fold_up f (f acc (get a i)) a (i + 1)
let fold_left f acc a = fold_up f acc a 0
let rec fold_down f a acc i = if i < 0 then acc else fold_down f a (f (get a i) acc) (i - 1)
let fold_right f a acc = fold_down f a acc (length a - 1)

let fold_left_map f start a =
  let acc = ref start in
  let mapped = map (fun x -> let next, y = f !acc x in acc := next; y) a in
  (!acc, mapped)

(* Searching *)

(* The first index from [i] on and below [n] that satisfies [p], or else [n]. *)
let rec first p i n = if i = n || p i then i else first p (i + 1) n
let any_index p a = first p 0 (length a) < length a
let exists p a = any_index (fun i -> p (get a i)) a
let for_all p a = not (any_index (fun i -> not (p (get a i))) a)
let mem wanted a = any_index (fun i -> compare (get a i) wanted = 0) a
let memq wanted a = any_index (fun i -> get a i == wanted) a

let find_mapi f a =
  let rec from i = if i = length a then None else match f i (get a i) with None -> from (i + 1) | found -> found in
  from 0

let find_map f a = find_mapi (fun _ x -> f x) a
let find_opt p a = find_mapi (fun _ x -> if p x then Some x else None) a
let find_index p a = find_mapi (fun i x -> if p x then Some i else None) a

(* Two arrays at once *)

let same_length a b message = if length a <> length b then invalid_arg message

let iter2 f a b =
  same_length a b "Array.iter2: arrays must have the same length";
  iteri (fun i x -> f x (get b i)) a

let map2 f a b =
  same_length a b "Array.map2: arrays must have the same length";
  mapi (fun i x -> f x (get b i)) a

let exists2 p a b = same_length a b "Array.exists2"; any_index (fun i -> p (get a i) (get b i)) a
let for_all2 p a b = same_length a b "Array.for_all2"; not (exists2 (fun x y -> not (p x y)) a b)
let combine a b = same_length a b "Array.combine"; map2 (fun x y -> (x, y)) a b
let split pairs = (map fst pairs, map snd pairs)

(* Sorting *)

(* A heap sort in which item [i] has the children [3i + 1] to [3i + 3]. It is not stable, and it is this one so that
   equal items end in the same order as in OCaml. *)
let sort cmp a =
  let largest_child i size =
    let child = (3 * i) + 1 in
    let larger j k = if k < size && cmp (get a j) (get a k) < 0 then k else j in
    larger (larger child (child + 1)) (child + 2)
  in
  let rec sink x i size =
    let child = largest_child i size in
    if child < size && cmp (get a child) x > 0 then (set a i (get a child); sink x child size) else set a i x
  in
  let rec sink_gap i size =
    let child = largest_child i size in
    if child < size then (set a i (get a child); sink_gap child size) else i
  in
  let rec rise x i =
    let parent = (i - 1) / 3 in
    if i > 0 && cmp (get a parent) x < 0 then (set a i (get a parent); rise x parent) else set a i x
  in
  for i = ((length a + 1) / 3) - 1 downto 0 do sink (get a i) i (length a) done;
  for last = length a - 1 downto 1 do
    let x = get a last in
    set a last (get a 0);
    rise x (sink_gap 0 last)
  done

let stable_sort cmp a =
  (* Merges two runs of [source], from [i] to [middle] and from [j] to [stop], into [target] from [k] on. *)
  let rec merge source target i middle j stop k =
    if i = middle then Primitive.array_blit source j target k (stop - j)
    else if j = stop then Primitive.array_blit source i target k (middle - i)
    else if cmp (get source i) (get source j) <= 0 then begin
      set target k (get source i);
      merge source target (i + 1) middle j stop (k + 1)
    end
    else begin
      set target k (get source j);
      merge source target i middle (j + 1) stop (k + 1)
    end
  in
  (* Both arrays start with the same items, and they swap roles at each level. *)
  let rec sort_into target spare start stop =
    if stop - start > 1 then begin
      let middle = (start + stop) / 2 in
      sort_into spare target start middle;
      sort_into spare target middle stop;
      merge spare target start middle middle stop start
    end
  in
  sort_into a (copy a) 0 (length a)

let fast_sort = stable_sort

(* Lists and sequences *)

let to_list a = fold_right (fun x l -> x :: l) a []

let of_list l =
  let rec count n = function [] -> n | _ :: rest -> count (n + 1) rest in
  let rec store a i = function [] -> a | x :: rest -> set a i x; store a (i + 1) rest in
  match l with [] -> [||] | x :: _ -> store (make (count 0 l) x) 0 l

let to_seq a = Seq.init (length a) (get a)
let to_seqi a = Seq.init (length a) (fun i -> (i, get a i))

let of_seq seq =
  let rec items seq = match seq () with Seq.Nil -> [] | Seq.Cons (x, rest) -> x :: items rest in
  of_list (items seq)
