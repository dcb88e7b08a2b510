(** Checking the paper's conditions on concrete trees. *)

From TreeCVRP Require Export Paper.Structure.

(** With Q = 10. At the depot, the 3-chain is long if [length] is 1, and short if it is 2. *)
Definition a_two_chain := Branch 4 1 [Tip (client 5 3 6); Tip (client 6 1 6); Tip (client 7 2 6)].
Definition a_three_chain length :=
  Branch 8 2 [Tip (client 9 length 6);
              Branch 10 3 [Tip (client 11 2 5); Tip (client 12 4 6); Tip (client 13 4 6)];
              Tip (client 14 9 6)].

Definition very_short_chain :=
  Branch 8 2 [Branch 10 3 [Tip (client 11 2 5); Tip (client 12 4 6); Tip (client 13 4 6)];
              Tip (client 9 900 6); Tip (client 14 900 6)].

(** A hub with two clients. *)
Definition a_hub := Instance [-1; 0; 1; 1] [0; 5; 1; 2] [0; 0; 13; 4] 10.
Definition hub_tree := [Branch 1 5 [Tip (client 2 1 13); Tip (client 3 2 4)]].

Lemma hub_is_valid : valid a_hub.
Proof.
  split; try easy.
  - now intros [|[|[|[|[]]]]].
  - intros [|[|[|[|]]]]; cbn; lia.
  - intros [|[|[|]]]; cbn - [below]; easy || lia.
Qed.

Lemma hub_working_tree : is_working_tree a_hub hub_tree.
Proof. split; [repeat constructor; cbn; lia | now exists Z.of_nat]. Qed.

Ltac check_well_formed :=
  split; [repeat constructor; cbn; lia | apply Forall_forall; repeat constructor; cbn; lia].

Ltac check_long_chain := apply climbable_long_chain; [easy | repeat econstructor; easy | easy].

Ltac check_can_condense :=
  unfold can_condense, is_pruned; splits; [reflexivity | cbn; intuition now subst ..].

(** A chain is long if it hangs deep enough, whatever it is where it stands. *)
Lemma long_somewhere Q a b p : long_chain Q a b -> traffic Q (demand_of b) = p -> chain Q p b.
Proof. intros ((q & whole) & _) <-. now destruct (chain_shape whole) as (_ & _ & ->). Qed.

Ltac check_chain := apply (long_somewhere _ 100); [check_long_chain | reflexivity].

Ltac check_short :=
  split; [reflexivity|]; cbn; intros x member;
  decompose [or] member; try easy; match goal with same : _ = Tip x |- _ => now inversion same end.

Lemma chain_is_simplified Q a b : long_chain Q a b -> simplified Q [b].
Proof. intros ((p & whole) & _). now apply chain_shape in whole. Qed.

Lemma short_is_unsettled Q a b : traffic Q (demand_of b) <> 1 -> is_short a b -> ~ settled Q a b.
Proof. intros ? ? [|(_ & long)]; [easy | now inversion long]. Qed.

Ltac check_short_and_minimal :=
  split; [apply short_is_unsettled; [easy | check_short]|];
  apply Forall_forall; repeat (apply Forall_cons; [first [now left | right; check_long_chain]|]);
  constructor.

(** Of a conjunction, check the parts that are conditions on a tree, and leave the others. *)
Ltac check_all :=
  cbv zeta; splits;
  lazymatch goal with
  | |- well_formed _ => check_well_formed
  | |- long_chain _ _ _ => check_long_chain
  | |- can_condense _ _ => check_can_condense
  | |- chain _ _ _ => check_chain
  | |- is_short _ _ => check_short
  | |- simplified _ _ => apply (chain_is_simplified _ 100); check_long_chain
  | |- minimally_unsettled _ _ _ => check_short_and_minimal
  | |- valid _ => exact hub_is_valid
  | |- is_working_tree _ _ => exact hub_working_tree
  | |- ~ _ => idtac
  | |- ?other =>
      (* To compute anything that may hold a translated function would not end in useful time. *)
      lazymatch eval hnf in other with
      | _ = _ => reflexivity
      | _ => lazymatch head_of other with
             | True => exact I
             | Z.le => easy
             | is_near => easy
             | is_light => easy
             | are_heavy => easy
             | can_group => easy
             | can_unite => easy
             | @Permutation => try reflexivity
             | _ => idtac
             end
      end
  end.

Ltac check := check_all; easy.
