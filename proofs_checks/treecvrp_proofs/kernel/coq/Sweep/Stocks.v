(** A typed model of [provenance.py], and what a merged leaf stands for. *)

From TreeCVRP Require Export Sweep.Moves.

Notation stock := (list (nat * Z)).
Definition shelf := Z -> option stock.  (* the dictionary [opened] *)
Definition put (opened : shelf) key rest : shelf :=
  fun k => if k =? key then Some rest else opened k.

Definition key_of (parts : list leaf) := last (map leaf_name parts) 0.

Definition merge (one other : stock) :=
  if (length one <? length other)%nat then one ++ other else other ++ one.

Fixpoint gather (opened : shelf) x (found : stock) : stock :=
  match leaf_clients x with
  | inl v => (v, leaf_demand x) :: found
  | inr parts => match opened (key_of parts) with
                 | Some earlier => merge found earlier
                 | None => fold_right (gather opened) found parts
                 end
  end.

Definition open opened parts := gather opened (Leaf 0 0 0 (inr parts)) [].

Fixpoint take amount (from : stock) : stock * stock :=
  match from with
  | [] => ([], [])
  | (v, d) :: rest =>
      if amount <=? 0 then ([], from)
      else if amount <? d then ([(v, amount)], (v, d - amount) :: rest)
      else ((v, d) :: fst (take (amount - d) rest), snd (take (amount - d) rest))
  end.

Definition deliveries opened (v : visit) : stock :=
  match origin v with
  | inl client => [(client, amount v)]
  | inr parts => fst (take (amount v) (open opened parts))
  end.

Definition after_visit opened (v : visit) : shelf :=
  match origin v with
  | inl _ => opened
  | inr parts => put opened (key_of parts) (snd (take (amount v) (open opened parts)))
  end.

Definition after_visits opened vs := fold_left after_visit vs opened.

Fixpoint all_deliveries opened vs : stock :=
  match vs with
  | [] => []
  | v :: later => deliveries opened v ++ all_deliveries (after_visit opened v) later
  end.

Lemma all_deliveries_app vs vs' : forall opened,
  all_deliveries opened (vs ++ vs') =
  all_deliveries opened vs ++ all_deliveries (after_visits opened vs) vs'.
Proof. induction vs as [|v vs IH]; intros; cbn; now rewrite ?IH, ?app_assoc. Qed.

Notation how_many := (sum (fun _ => 1)).

(** Taking splits at most one client's entry in two. *)
Lemma take_splits_one from : forall amount,
  how_many (fst (take amount from)) + how_many (snd (take amount from)) <= how_many from + 1.
Proof.
  induction from as [|[v d] rest IH]; intros amount; cbn; [lia|].
  specialize (IH (amount - d)). repeat compare_cases; cbn; lia.
Qed.

(** ** What a leaf stands for *)

Fixpoint leaf_induction (P : leaf -> Prop) (single : forall n l d v, P (Leaf n l d (inl v)))
    (merged : forall n l d parts, Forall P parts -> P (Leaf n l d (inr parts))) x : P x :=
  match x with
  | Leaf n l d (inl v) => single n l d v
  | Leaf n l d (inr parts) =>
      merged n l d parts
        (list_ind (Forall P) (Forall_nil P)
           (fun part _ others => Forall_cons part (leaf_induction P single merged part) others)
             parts)
  end.

Fixpoint clients_of x : list nat :=
  match leaf_clients x with inl v => [v] | inr parts => flat_map clients_of parts end.

(** No merge was of nothing, so each has a key. *)
Fixpoint has_keys x : bool :=
  match leaf_clients x with
  | inl _ => true
  | inr [] => false
  | inr parts => forallb has_keys parts
  end.

Fixpoint keys_within x : list Z :=
  match leaf_clients x with
  | inl _ => []
  | inr parts => key_of parts :: flat_map keys_within parts
  end.

(** A leaf's name is reserved too: it becomes a key if the leaf is merged. *)
Definition keys_of x := leaf_name x :: keys_within x.

(** The same as [gather], in an order that is easier to reason about. *)
Fixpoint contents (opened : shelf) x : stock :=
  match leaf_clients x with
  | inl v => [(v, leaf_demand x)]
  | inr parts => match opened (key_of parts) with
                 | Some earlier => earlier
                 | None => flat_map (contents opened) parts
                 end
  end.

Lemma gather_contents opened x :
  forall found, Permutation (gather opened x found) (contents opened x ++ found).
Proof.
  induction x as [|? ? ? parts IH] using leaf_induction; intros found; cbn; [reflexivity|].
  destruct (opened (key_of parts)).
  - unfold merge. destruct (_ <? _)%nat; auto using Permutation_app_comm.
  - induction IH as [|part parts first _ others]; cbn; [reflexivity|].
    now rewrite first, others, app_assoc.
Qed.

Lemma contents_elsewhere opened key rest x :
  ~ In key (keys_within x) -> contents (put opened key rest) x = contents opened x.
Proof.
  induction x as [|? ? ? parts IH] using leaf_induction; cbn; [reflexivity|].
  intros (other_key & not_within)%not_in_cons. unfold put at 1.
  destruct (Z.eqb_spec (key_of parts) key); [congruence|].
  destruct (opened (key_of parts)); [reflexivity|]. clear - IH not_within.
  induction IH as [|part parts first _ others]; cbn in *; [reflexivity|].
  rewrite in_app_iff in not_within. rewrite first, others; tauto.
Qed.

(** Demand is conserved client by client, which is to say under every weighting of the clients. *)
Definition weighed (weight : nat -> Z) (s : stock) := sum (fun '(v, d) => weight v * d) s.

Definition from_among (allowed : nat -> Prop) : stock -> Prop :=
  Forall (fun '(v, d) => allowed v /\ 0 <= d).

Lemma take_conserves weight from : forall amount,
  weighed weight (fst (take amount from)) + weighed weight (snd (take amount from)) =
  weighed weight from.
Proof.
  unfold weighed. induction from as [|[v d] rest IH]; intros amount; cbn; [reflexivity|].
  specialize (IH (amount - d)). repeat compare_cases; cbn; lia.
Qed.

Lemma take_splits allowed from : from_among allowed from -> forall amount,
  0 <= amount <= sum snd from ->
  sum snd (fst (take amount from)) = amount /\
  sum snd (snd (take amount from)) = sum snd from - amount /\
  from_among allowed (fst (take amount from)) /\ from_among allowed (snd (take amount from)).
Proof.
  unfold from_among. induction 1 as [|[v d] rest (? & ?) ? IH]; cbn; intros amount ?.
  - splits; auto; lia.
  - repeat compare_cases; cbn; [..|destruct (IH (amount - d)) as (? & ? & ? & ?); [lia|]];
      splits; repeat constructor; auto; lia.
Qed.
