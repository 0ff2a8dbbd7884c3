(* Formatted input. As in [Printf], a format is its string, and the type checker makes the casts safe. *)

exception Scan_failure of string

(* [ahead] is the code of a character that was looked at and not yet taken, or -1. *)
type source = { fetch : unit -> char; mutable ahead : int; mutable taken : int; close : unit -> unit }

let at_end source =
  source.ahead < 0 && (try source.ahead <- Char.code (source.fetch ()); false with End_of_file -> true)

let peek source = if at_end source then raise End_of_file else Char.unsafe_chr source.ahead
let skip source = source.ahead <- -1; source.taken <- source.taken + 1
let take source = let c = peek source in skip source; c

module Scanning = struct
  type in_channel = source
  type scanbuf = in_channel

  let from_function fetch = { fetch; ahead = -1; taken = 0; close = ignore }

  let from_string s =
    let next = ref 0 in
    from_function (fun () -> if !next = String.length s then raise End_of_file else (incr next; String.get s (!next - 1)))

  let from_channel channel = { (from_function (fun () -> input_char channel)) with close = (fun () -> close_in channel) }
  let open_in path = from_channel (open_in path)
  let from_file = open_in
  let close_in source = source.close ()
  let stdin = from_channel stdin
  let stdib = stdin
  let end_of_input = at_end
  let beginning_of_input source = source.taken = 0
end

(* Tokens. They fail by [failwith], and [kscanf] adds the place. *)

let shown c = "'" ^ Char.escaped c ^ "'"
let blank = function ' ' | '\t' | '\n' | '\r' -> true | _ -> false
let decimal = function '0' .. '9' -> true | _ -> false
let hexadecimal = function '0' .. '9' | 'a' .. 'f' | 'A' .. 'F' -> true | _ -> false
let octal = function '0' .. '7' -> true | _ -> false
let binary = function '0' | '1' -> true | _ -> false

let expect source wanted =
  if wanted = '\n' && peek source = '\r' then skip source;
  let c = peek source in
  if c = wanted then skip source else failwith ("looking for " ^ shown wanted ^ ", found " ^ shown c)

(* The characters of one conversion, which may take [room] more. *)
type token = { source : source; text : Buffer.t; mutable room : int }

let next_is token fits = token.room > 0 && (not (at_end token.source)) && fits (peek token.source)
let pass token = token.room <- token.room - 1; take token.source
let accept token fits = next_is token fits && (Buffer.add_char token.text (pass token); true)
let rec accept_all token fits = if accept token fits then accept_all token fits else Buffer.contents token.text
let more_digits token digit = ignore (accept_all token (fun c -> digit c || c = '_'))
let sign token = ignore (peek token.source); ignore (accept token (fun c -> c = '-' || c = '+'))

let digits token digit kind =
  if accept token digit then more_digits token digit
  else failwith ("character " ^ shown (peek token.source) ^ " is not a " ^ kind ^ " digit")

let integer token letter =
  let in_base = function
    | 'x' | 'X' -> digits token hexadecimal "valid hexadecimal"
    | 'o' -> digits token octal "valid octal"
    | 'b' -> digits token binary "valid binary"
    | _ -> digits token decimal "decimal"
  in
  (match letter with
   | 'd' -> sign token; in_base 'd'
   | 'i' ->
     sign token;
     if not (accept token (fun c -> c = '0')) then in_base 'd'
     else if accept token (String.contains "xXob") then in_base (Buffer.nth token.text (Buffer.length token.text - 1))
     else more_digits token decimal
   | _ -> Buffer.add_char token.text '0'; Buffer.add_char token.text letter; in_base letter);
  int_of_string (Buffer.contents token.text)

let floating token precision =
  sign token;
  more_digits token decimal;
  if accept token (fun c -> c = '.') then begin
    let room = token.room and allowed = min token.room precision in
    token.room <- allowed;
    more_digits token decimal;
    token.room <- room - (allowed - token.room)
  end;
  if accept token (fun c -> c = 'e' || c = 'E') then (sign token; digits token decimal "decimal");
  float_of_string (Buffer.contents token.text)

let boolean token =
  (match peek token.source with
   | 't' -> token.room <- 4
   | 'f' -> token.room <- 5
   | c -> failwith ("the character " ^ shown c ^ " cannot start a boolean"));
  match accept_all token (fun c -> not (blank c)) with
  | "true" -> true
  | "false" -> false
  | word -> failwith ("invalid boolean '" ^ word ^ "'")

(* One character of a literal in OCaml's syntax. *)
let unescape source =
  let code prefix count = char_of_int (int_of_string (prefix ^ String.init count (fun _ -> take source))) in
  match take source with
  | '\\' ->
    (match peek source with
     | '0' .. '9' -> code "" 3
     | 'x' -> skip source; code "0x" 2
     | 'n' -> skip source; '\n'
     | 't' -> skip source; '\t'
     | 'r' -> skip source; '\r'
     | 'b' -> skip source; '\b'
     | '\\' | '\'' | '"' -> take source
     | c -> failwith ("illegal escape character " ^ shown c))
  | c -> c

let quoted_char source =
  expect source '\'';
  let c = unescape source in
  expect source '\'';
  c

let quoted_string { source; text; _ } =
  expect source '"';
  (try while peek source <> '"' do Buffer.add_char text (unescape source) done
   with End_of_file -> failwith "scanning of a String failed: premature end of file occurred before end of token");
  skip source;
  Buffer.contents text

(* Formats *)

(* Whether [c] is in a set such as [a-z_], which stands in the format [s] from [i] to [stop]. *)
let rec in_set s i stop c =
  if i + 2 < stop && s.[i + 1] = '-' then (s.[i] <= c && c <= s.[i + 2]) || in_set s (i + 3) stop c
  else i < stop && (s.[i] = c || in_set s (i + 1) stop c)

let rec number s i n = if decimal s.[i] then number s (i + 1) ((10 * n) + Char.code s.[i] - 48) else (n, i)
let number_or_no_bound s i = if decimal s.[i] then number s i 0 else (max_int, i)

(* A value that was read, of the type that its conversion says. *)
type value = Value of value

let value x : value = Primitive.cast x

(* Reads a string that ends before [i] in the format. An [@c] there ends it at the character [c], and skips that. *)
let delimited token fits s i =
  if i + 1 < String.length s && s.[i] = '@' then begin
    let stop = s.[i + 1] in
    let text = accept_all token (fun c -> c <> stop && fits true c) in
    if next_is token (fun c -> c = stop) then skip token.source;
    (value text, if stop = '%' then i + 3 else i + 2)
  end
  else (value (accept_all token (fits false)), i)

(* Reads by the conversion that starts at [i], and gives the value and the place after the conversion. *)
let conversion source s i =
  let room, i = number_or_no_bound s i in
  let precision, i = if s.[i] = '.' then number_or_no_bound s (i + 1) else (max_int, i) in
  let token = { source; text = Buffer.create 16; room } and next = i + 1 in
  match s.[i] with
  | 's' -> delimited token (fun has_stop c -> has_stop || not (blank c)) s next
  | '[' ->
    let negated = s.[next] = '^' in
    let start = if negated then next + 1 else next in
    let stop = String.index_from s (start + 1) ']' in
    delimited token (fun _ c -> in_set s start stop c <> negated) s (stop + 1)
  | 'c' -> (value (if room = 0 then peek source else take source), next)
  | 'C' -> (value (quoted_char source), next)
  | 'S' -> (value (quoted_string token), next)
  | 'b' | 'B' -> (value (boolean token), next)
  | 'f' | 'F' | 'e' | 'E' | 'g' | 'G' -> (value (floating token precision), next)
  | 'n' -> (value source.taken, next)
  | ('d' | 'i' | 'u' | 'x' | 'X' | 'o') as letter -> (value (integer token letter), next)
  | letter -> invalid_arg ("Scanf: tristack does not support %" ^ String.make 1 letter)

let rec values source s i =
  if i = String.length s then []
  else
    match s.[i] with
    | ' ' ->
      while (not (at_end source)) && blank (peek source) do skip source done;
      values source s (i + 1)
    | '%' ->
      (match s.[i + 1] with
       | ('%' | '@') as c -> expect source c; values source s (i + 2)
       | ',' -> values source s (i + 2)
       | '!' -> if at_end source then values source s (i + 2) else failwith "end of input not found"
       | '_' -> values source s (snd (conversion source s (i + 2)))
       | _ -> let x, next = conversion source s (i + 1) in x :: values source s next)
    | c -> expect source c; values source s (i + 1)

type ('a, 'b, 'c, 'd) scanner = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c

let rec apply f = function [] -> Primitive.cast f | x :: rest -> apply (Primitive.cast f x : value) rest

let kscanf source on_error format =
  Primitive.cast (fun receiver ->
      match values source (string_of_format format) 0 with
      | read -> apply receiver read
      | exception ((Failure _ | End_of_file) as error) ->
        on_error source (match error with Failure why -> Scan_failure why | _ -> error))

let add_place source = function
  | Scan_failure why -> raise (Scan_failure ("scanf: bad input at char number " ^ string_of_int source.taken ^ ": " ^ why))
  | error -> raise error

let bscanf source format = kscanf source add_place format
let ksscanf s on_error format = kscanf (Scanning.from_string s) on_error format
let sscanf s format = bscanf (Scanning.from_string s) format
let scanf format = bscanf Scanning.stdin format
let unescaped s = sscanf ("\"" ^ s ^ "\"") "%S%!" (fun text -> text)
