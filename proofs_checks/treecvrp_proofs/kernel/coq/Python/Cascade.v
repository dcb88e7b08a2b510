(** [label], [levels], the cascade and the two steps that use it return what their models do. *)

From TreeCVRP Require Export Python.Tree Steps.Chains Generated.steps_chains.

Definition of_level Q l :=
  VNamed c_Level [of_node Q (inner l); of_leaf (first_leaf l); of_leaf (second_leaf l)].
Definition of_label Q l := match l with Some l => of_level Q l | None => VNone end.
Definition of_level_at Q (l : level * Z) := VTuple [of_level Q (fst l); VInt (snd l)].

Lemma outranks_returns Q b other :
  returns (fun fuel => py__outranks fuel (of_node Q b) (of_node Q other))
          (VBool (outranks b other)).
Proof. exists O. now destruct b as [[]|], other as [[]|]. Qed.
#[local] Hint Resolve outranks_returns : python.

Lemma label_returns Q T :
  returns (fun fuel => py_label fuel (VTuple (map (of_node Q) T))) (of_label Q (label T)).
Proof.
  destruct T as [|x [|y [|z [|? more]]]]; try now exists O.
  - apply runs_returns. unfold label, rank. execute;
      repeat match goal with
             | known : outranks _ _ = _ |- _ => rewrite known
             | known : is_branch ?b = _ |- _ => destruct b; try discriminate known; clear known
             end; try reflexivity.
    all: now repeat match goal with
                    | |- context [match ?b with Tip _ => _ | _ => _ end] => destruct b
                    end.
  - exists O. intros. unfold py_label, Py.len. cbn - [Z.of_nat].
    now destruct (Z.eqb_spec (Z.of_nat (S (S (S (S (length (map (of_node Q) more))))))) 3); [lia|].
Qed.
#[global] Hint Resolve label_returns : python.

Lemma is_short_returns Q a l :
  returns (fun fuel => py_is_short fuel (of_level Q l) (VInt a))
          (VBool (is_branch (inner l) && (a <=? leaf_length (second_leaf l)))).
Proof. exists O. now destruct l as [[[]|] ? []]. Qed.

Lemma levels_loop Q b : forall a seen,
  loops py_levels_loop1 (VList seen, of_node Q b, VInt a)
        (fun result => exists b' a',
           result = inl (VList (seen ++ map (of_level_at Q) (levels a b)), b', a')).
Proof.
  induction b as [x|name length children IH] using node_induction; intros a seen.
  - cbn [of_node]. turn. cbn. rewrite app_nil_r. eauto.
  - pose proof (label_returns Q children).
    destruct (label children) as [[inner first second]|] eqn:labelled.
    + rewrite (levels_unfold _ _ _ labelled). turn.
      rewrite (proj1 (label_spec _ _ _ _ labelled)) in IH. apply Forall_inv in IH.
      cbn [map]. change (?l :: map ?f ?lower) with ([l] ++ map f lower).
      rewrite app_assoc. apply IH.
    + cbn [levels]. rewrite labelled. turn. cbn. rewrite app_nil_r. eauto.
Qed.

Lemma levels_returns Q a b :
  returns (fun fuel => py_levels fuel (of_node Q b) (VInt a))
          (VList (map (of_level_at Q) (levels a b))).
Proof.
  apply runs_returns. execute. destruct (levels_loop Q b a []) as (? & n & (? & ? & ->) & ends).
  eexists _, n. split; [|exact ends]. now execute.
Qed.
#[global] Hint Resolve levels_returns : python.

Lemma load_returns stops :
  returns (fun fuel => py_load fuel (VTuple (map of_stop stops))) (VInt (sum snd stops)).
Proof.
  apply runs_returns. execute. eapply runs_call; [apply (for_loop_sums _ _ snd)|now execute].
  now exists O.
Qed.
#[local] Hint Resolve load_returns : python.

Definition of_climb c :=
  (VList (map of_tour (sent_home c)),
   VNamed c_Climb [VTuple (map of_stop (newest c)); VInt (climb_cost c)]).

Definition rise Q c (l : level * Z) :=
  climb_level Q (snd l) (first_leaf (fst l)) (second_leaf (fst l)) c.

Lemma climb_level_returns Q c l :
  returns (fun fuel => py_cascade_loop1 fuel (VInt Q) (of_level_at Q l) (of_climb c))
          (Py.Next (of_climb (rise Q c l))).
Proof.
  apply runs_returns. unfold of_climb. execute.
  cbn. rewrite map_app. cbn. unfold of_tour. cbn. now rewrite map_app.
Qed.

(** The Python climbs by a loop over the levels, lowest first. *)
Lemma climb_by_rising Q a b :
  climbable Q a b -> is_branch b = true ->
  exists lowest first second depth higher,
    rev (levels a b) = (Level (Tip lowest) first second, depth) :: higher /\
    climb_through Q a b = fold_left (rise Q) (rev (levels a b)) (start_climb depth lowest).
Proof.
  induction 1 as [|a name length children inner first second labelled _ IH]; [discriminate|].
  intros _. rewrite (climb_through_level _ _ _ _ labelled), (levels_unfold _ _ _ labelled).
  destruct inner as [lowest|]; [now exists lowest, first, second, (a + length), []|].
  destruct IH as (lowest & y & z & depth & higher & rising & ->); [reflexivity|].
  eexists lowest, y, z, depth, _. cbn [rev]. rewrite fold_left_app. now rewrite rising at 1.
Qed.

Lemma cascade_returns Q a b :
  climbable Q a b -> is_branch b = true ->
  returns (fun fuel => py_cascade fuel (of_node Q b) (VInt a) (VInt Q))
          (of_tour_set (cascade Q a b)).
Proof.
  intros long branch.
  destruct (climb_by_rising Q a b long branch)
    as (lowest & y & z & depth & higher & rising & climbed).
  pose proof (for_loop_returns (fun fuel => py_cascade_loop1 fuel (VInt Q)) (of_level_at Q) of_climb
                (rise Q) (rev (levels a b)) (fun c l _ => climb_level_returns Q c l)
                (start_climb depth lowest)) as loop.
  rewrite <- climbed, rising in loop.
  apply runs_returns. do 7 run_step. rewrite <- map_rev, rising. cbn [map] in *.
  repeat lazymatch goal with
         | |- runs (fun _ => Py.for_loop _ _ _) _ => fail
         | _ => run_step || (progress cbn [of_level fst snd inner of_node])
         end.
  eapply runs_call; [exact loop|]. unfold of_climb. execute.
  unfold of_tour_set. cbn. now rewrite map_app.
Qed.
#[local] Hint Resolve cascade_returns : python.

Lemma root_chain_returns Q b :
  climbable Q 0 b -> is_branch b = true ->
  returns (fun fuel => py_root_chain fuel (of_node Q b) (VInt Q)) (of_tour_set (cascade Q 0 b)).
Proof. intros. apply runs_returns. now execute. Qed.

Lemma sibling_chains_returns Q a b b' :
  climbable Q a b -> is_branch b = true -> climbable Q a b' -> is_branch b' = true ->
  returns (fun fuel => py_sibling_chains fuel (VTuple [of_node Q b; of_node Q b'])
                                         (VInt a) (VInt Q))
          (of_tour_set (sibling_chains Q a b b')).
Proof.
  intros. apply runs_returns. execute. unfold of_tour_set. cbn [sibling_chains tours].
  now rewrite map_app.
Qed.
