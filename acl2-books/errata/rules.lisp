; Errata of the rewriter, and of the ways in which a theorem is used: as a congruence, to eliminate
; destructors, and by functional instantiation.

(in-package "ACL2")

; (implies (not p) nil) is rewritten to p even where its value matters, and p need not be Boolean.
(define-erratum implies-nil
  (amend rewrite (dumb-negate-lit rewritten-test)
         (let ((negation (proceed)))
           (if (or (geneqv-refinementp 'iff geneqv wrld)
                   (ffn-symb-p negation 'not)
                   (ts-booleanp negation (access rewrite-constant rcnst :current-enabled-structure) wrld))
               negation
             (progn (took-effect) (fcons-term* 'if negation *t* *nil*))))))

(defun vacuous-congruence-p (term world)
  (let ((hypothesis (caaar (unprettyify (remove-guard-holders term world)))))
    (and (consp hypothesis) (equal (fargn hypothesis 1) (fargn hypothesis 2)))))

; A congruence rule whose hypothesis is (equiv x x) says nothing, and is used as if it said (equiv x y).
(define-erratum vacuous-congruence
  (around add-congruence-rule (term wrld)
    (if (vacuous-congruence-p term wrld)
        (progn (took-effect) wrld)
      (proceed))))

; An :elim rule replaces a variable by an equivalent term in the hypotheses that it adds to the goal,
; and that :generalize rules add, although these need not respect the equivalence.
(define-erratum elim-in-hypotheses
  (amend apply-instantiated-elim-rule (subst-var-lst generalized-lhs rhs generalized-cl-with-hyps)
         (let ((equivalence (access elim-rule rule :equiv)))
           (if (or (eq equivalence 'equal)
                   (every-occurrence-equiv-hittablep-in-clausep
                    equivalence rhs generalized-cl-with-hyps ens wrld))
               (proceed)
             (progn (took-effect)
                    (cons `(not (,equivalence ,generalized-lhs ,rhs)) generalized-cl-with-hyps))))))

; A constraint's variable is renamed away from the substitution, to a name that the constraint has.
(define-erratum constraint-renaming
  (around remove-capture-in-constraint-lst (alist new-constraints)
    (multiple-value-bind (renaming renamed) (proceed)
      (let ((taken (and renaming (all-vars1-lst new-constraints nil))))
        (if (intersection (strip-cdrs renaming) taken)
            (let ((fresh (fn-subst-renaming-alist (strip-cars renaming)
                                                  (append taken (fn-subst-free-vars alist)))))
              (took-effect)
              (values fresh (sublis-var-lst fresh new-constraints)))
          (values renaming renamed))))))
