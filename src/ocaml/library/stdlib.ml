(* The names that every program starts with. This file is typed for every run, so it names no other module. *)

(* Exceptions *)

exception Exit

let raise = Primitive.raise
let raise_notrace = Primitive.raise
let failwith message = raise (Failure message)
let invalid_arg message = raise (Invalid_argument message)

(* Comparisons and booleans *)

let ( = ) = Primitive.equal
let ( <> ) = Primitive.not_equal
let ( < ) = Primitive.less
let ( > ) = Primitive.greater
let ( <= ) = Primitive.less_equal
let ( >= ) = Primitive.greater_equal
let ( == ) = Primitive.same
let ( != ) = Primitive.not_same
let compare = Primitive.compare
let min a b = if a <= b then a else b
let max a b = if a >= b then a else b
let not = Primitive.not
let ( && ) = Primitive.and_also
let ( & ) = Primitive.and_also
let ( || ) = Primitive.or_else
let ( or ) = Primitive.or_else

(* Integers *)

let ( + ) = Primitive.add
let ( - ) = Primitive.sub
let ( * ) = Primitive.mul
let ( / ) = Primitive.div
let ( mod ) = Primitive.rem
let ( ~- ) = Primitive.neg
let ( ~+ ) (n : int) = n
let ( land ) = Primitive.logand
let ( lor ) = Primitive.logor
let ( lxor ) = Primitive.logxor
let ( lsl ) = Primitive.shift_left
let ( lsr ) = Primitive.shift_right_logical
let ( asr ) = Primitive.shift_right
let lnot n = n lxor (-1)
let succ n = n + 1
let pred n = n - 1
let abs n = if n < 0 then 0 - n else n
let max_int = 4611686018427387903
let min_int = max_int + 1

(* Floats *)

let ( +. ) = Primitive.fadd
let ( -. ) = Primitive.fsub
let ( *. ) = Primitive.fmul
let ( /. ) = Primitive.fdiv
let ( ** ) = Primitive.fpow
let ( ~-. ) = Primitive.fneg
let ( ~+. ) (x : float) = x
let sqrt = Primitive.sqrt
let exp = Primitive.exp
let expm1 = Primitive.expm1
let log = Primitive.log
let log10 = Primitive.log10
let log1p = Primitive.log1p
let sin = Primitive.sin
let cos = Primitive.cos
let tan = Primitive.tan
let asin = Primitive.asin
let acos = Primitive.acos
let atan = Primitive.atan
let atan2 = Primitive.atan2
let sinh = Primitive.sinh
let cosh = Primitive.cosh
let tanh = Primitive.tanh
let hypot = Primitive.hypot
let ceil = Primitive.ceil
let floor = Primitive.floor
let abs_float = Primitive.fabs
let copysign = Primitive.copysign
let mod_float = Primitive.frem
let ldexp = Primitive.ldexp
let float = Primitive.float_of_int
let float_of_int = Primitive.float_of_int
let truncate = Primitive.int_of_float
let int_of_float = Primitive.int_of_float
let infinity = 1. /. 0.
let neg_infinity = -1. /. 0.
let nan = abs_float (0. /. 0.)
let max_float = 1.7976931348623157e308
let min_float = 2.2250738585072014e-308
let epsilon_float = 2.220446049250313e-16

let frexp x =
  let exponent = Primitive.float_exponent x in
  (ldexp x (0 - exponent), exponent)

let modf x =
  let whole = Primitive.trunc x in
  (copysign (if whole = x then 0. else x -. whole) x, whole)

type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

let classify_float x =
  let size = abs_float x in
  if size = 0. then FP_zero
  else if size < min_float then FP_subnormal
  else if size <= max_float then FP_normal
  else if size > max_float then FP_infinite
  else FP_nan

(* Functions, pairs, lists, references and results *)

let ( |> ) = Primitive.pipe
let ( @@ ) = Primitive.apply
let ignore _ = ()
let fst (a, _) = a
let snd (_, b) = b
let rec ( @ ) front back = match front with [] -> back | x :: rest -> x :: (rest @ back)
let ref = Primitive.ref
let ( ! ) = Primitive.deref
let ( := ) = Primitive.assign
let incr counter = counter := !counter + 1
let decr counter = counter := !counter - 1

type ('a, 'b) result = Ok of 'a | Error of 'b

(* Strings, and conversions to and from them *)

let ( ^ ) = Primitive.string_append
let size = Primitive.string_length
let char_at = Primitive.string_get
let int_of_char = Primitive.char_code
let char_of_int n = if n < 0 || n > 255 then invalid_arg "char_of_int" else Primitive.char_of_code n
let string_of_bool b = if b then "true" else "false"
let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None
let bool_of_string s = match bool_of_string_opt s with Some b -> b | None -> invalid_arg "bool_of_string"
let string_of_int = Primitive.string_of_int

(* Reads the digits from [i] on as a number without a sign, which may fill all 63 bits. *)
let rec unsigned_digits s i base n =
  if i = size s then Some n
  else if char_at s i = '_' then unsigned_digits s (i + 1) base n
  else
    let digit =
      match char_at s i with
      | '0' .. '9' as c -> int_of_char c - 48
      | 'a' .. 'f' as c -> int_of_char c - 87
      | 'A' .. 'F' as c -> int_of_char c - 55
      | _ -> base
    in
    let next = (n * base) + digit in
    if digit >= base || n < 0 || n > max_int / (base / 2) || (next >= 0 && next < n) then None
    else unsigned_digits s (i + 1) base next

let int_of_string_opt s =
  let at i = if i < size s then char_at s i else '_' in
  let negative = at 0 = '-' in
  let start = if negative || at 0 = '+' then 1 else 0 in
  let base, first =
    match (at start, at (start + 1)) with
    | '0', ('x' | 'X') -> (16, start + 2)
    | '0', ('o' | 'O') -> (8, start + 2)
    | '0', ('b' | 'B') -> (2, start + 2)
    | '0', ('u' | 'U') -> (10, start + 2)
    | _ -> (10, start)
  in
  match if at first = '_' then None else unsigned_digits s first base 0 with
  (* Only a number with a prefix may wrap. *)
  | Some n when n >= 0 || first > start || (negative && n = min_int) -> Some (if negative then 0 - n else n)
  | _ -> None

let int_of_string s = match int_of_string_opt s with Some n -> n | None -> failwith "int_of_string"

let string_of_float x =
  let s = Primitive.format_float 'g' 12 x in
  let rec whole i = i = size s || match char_at s i with '0' .. '9' | '-' -> whole (i + 1) | _ -> false in
  if whole 0 then s ^ "." else s

let float_of_string = Primitive.float_of_string
let float_of_string_opt s = try Some (float_of_string s) with Failure _ -> None

(* Formats, which are strings when the program runs *)

type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6
type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

let string_of_format format : string = Primitive.cast format
let format_of_string format = format
let ( ^^ ) first second = Primitive.cast (string_of_format first ^ "%," ^ string_of_format second)

(* Output. The host does the buffering. *)

type out_channel = int

let stdout = 1
let stderr = 2
let open_out path = Primitive.open_file path 1
let open_out_bin = open_out
let close_out = Primitive.close
let close_out_noerr channel = try close_out channel with Sys_error _ -> ()
let flush = Primitive.flush
let flush_all () = flush stdout; flush stderr
let output_string = Primitive.write
let output_bytes channel (b : bytes) = output_string channel (Primitive.cast b)
let output_char channel c = output_string channel (Primitive.string_make 1 c)
let output_byte channel n = output_char channel (Primitive.char_of_code n)
let outside s start count = start < 0 || count < 0 || start > size s - count

let output_substring channel s start count =
  if outside s start count then invalid_arg "output_substring"
  else output_string channel (Primitive.string_sub s start count)

let output channel (b : bytes) start count =
  if outside (Primitive.cast b) start count then invalid_arg "output"
  else output_substring channel (Primitive.cast b) start count

let print_string s = output_string 1 s
let print_bytes b = output_bytes 1 b
let print_char c = output_char 1 c
let print_int n = output_string 1 (string_of_int n)
let print_float x = output_string 1 (string_of_float x)
let print_newline () = output_string 1 "\n"; flush 1
let print_endline s = output_string 1 s; print_newline ()
let prerr_string s = output_string 2 s
let prerr_bytes b = output_bytes 2 b
let prerr_char c = output_char 2 c
let prerr_int n = output_string 2 (string_of_int n)
let prerr_float x = output_string 2 (string_of_float x)
let prerr_newline () = output_string 2 "\n"; flush 2
let prerr_endline s = output_string 2 s; prerr_newline ()

type open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text | Open_nonblock

let rec open_out_gen flags (permissions : int) path =
  match flags with
  | [] -> open_out path
  | Open_append :: _ -> Primitive.open_file path 2
  | _ :: rest -> open_out_gen rest permissions path

(* Input. The host gives it in chunks: [next] is a place in [chunk], and [before] bytes came before that chunk. *)

type in_channel = { source : int; mutable chunk : string; mutable next : int; mutable before : int }

let reading source = { source; chunk = ""; next = 0; before = 0 }
let stdin = reading 0
let open_in path = reading (Primitive.open_file path 0)
let open_in_bin = open_in
let close_in channel = channel.next <- size channel.chunk; Primitive.close channel.source
let close_in_noerr channel = try close_in channel with Sys_error _ -> ()
let pos_in channel = channel.before + channel.next

(* How many bytes are at hand, after asking for more if there are none. It is 0 only at the end. *)
let available channel =
  if channel.next = size channel.chunk then begin
    let chunk = Primitive.read channel.source in
    channel.before <- pos_in channel;
    channel.chunk <- chunk;
    channel.next <- 0
  end;
  size channel.chunk - channel.next

let take channel count =
  channel.next <- channel.next + count;
  Primitive.string_sub channel.chunk (channel.next - count) count

(* Joins pieces that were collected last first. *)
let rec join_reversed total = function
  | [] -> Primitive.string_make total ' '
  | piece :: earlier ->
    let whole = join_reversed (total + size piece) earlier in
    Primitive.string_blit piece 0 whole (size whole - total - size piece) (size piece);
    whole

let input_char channel =
  if available channel = 0 then raise End_of_file;
  channel.next <- channel.next + 1;
  char_at channel.chunk (channel.next - 1)

let input_byte channel = int_of_char (input_char channel)

let input_line channel =
  let rec line_end s i = if i = size s || char_at s i = '\n' then i else line_end s (i + 1) in
  let rec gather pieces =
    if available channel = 0 then match pieces with [] -> raise End_of_file | _ -> pieces
    else
      let pieces = take channel (line_end channel.chunk channel.next - channel.next) :: pieces in
      if channel.next = size channel.chunk then gather pieces else (channel.next <- channel.next + 1; pieces)
  in
  match gather [] with [ line ] -> line | pieces -> join_reversed 0 pieces

let input channel (b : bytes) start count =
  if outside (Primitive.cast b) start count then invalid_arg "input";
  let count = if count = 0 then 0 else min count (available channel) in
  Primitive.string_blit (take channel count) 0 (Primitive.cast b) start count;
  count

let rec really_input channel (b : bytes) start count =
  if outside (Primitive.cast b) start count then invalid_arg "really_input";
  if count > 0 then
    match input channel b start count with
    | 0 -> raise End_of_file
    | got -> really_input channel b (start + got) (count - got)

let really_input_string channel count =
  if count < 0 then invalid_arg "Bytes.create";
  let s = Primitive.string_make count ' ' in
  really_input channel (Primitive.cast s) 0 count;
  s

(* The host cannot seek, so the length is found by reading the rest into the chunk. *)
let in_channel_length channel =
  let rec gather pieces = match Primitive.read channel.source with "" -> pieces | more -> gather (more :: pieces) in
  channel.chunk <- join_reversed 0 (gather [ channel.chunk ]);
  channel.before + size channel.chunk

let read_line () = flush stdout; input_line stdin
let read_int () = int_of_string (read_line ())
let read_int_opt () = int_of_string_opt (read_line ())
let read_float () = float_of_string (read_line ())
let read_float_opt () = float_of_string_opt (read_line ())
let exit = Primitive.exit
