; How an erratum is written. An erratum closes a bug by which ACL2 proves something false, and only
; ever makes the prover prove less. The files of this folder are compiled as one: this one first, then
; the others by name, and then (install-errata).
;
;   (define-erratum name
;     (around function (argument...) form...)     ; see hooks.lisp
;     (amend function old-form new-form)          ; where no wrapper reaches
;     form...)                                    ; run once, at the start
;
; These files share the package ACL2 with the prover and its books. ACL2 refuses to define a name that
; raw Lisp has, so a helper cannot be replaced, but it needs a name that no book wants.

(in-package "ACL2")

; The names of the errata that have changed what ACL2 would have done.
(defvar *errata-in-effect* nil)

(define-request :errata-in-effect () *errata-in-effect*)

; Each is (name . installer), newest first.
(defvar *errata* nil)

; Only the tests leave one out, to show that it is needed.
(defvar *omitted-erratum* nil)

(declaim (inline erratum-on-p))
(defun erratum-on-p (name)
  (not (and *omitted-erratum* (string-equal name *omitted-erratum*))))

(defun note-effect (erratum)
  (pushnew erratum *errata-in-effect*)
  nil)

(defun refuse-for (erratum message)
  (note-effect erratum)
  (er hard erratum "calcert refuses this, because ACL2 could prove something false with it.  ~@0" message))

(defmacro within-erratum (name &body body)
  "In BODY, (took-effect) records that the erratum changed something, and gives nil. (refuse text
argument...) does so too, and fails the event with that message."
  `(macrolet ((took-effect () '(note-effect ',name))
              (refuse (text &rest arguments) `(refuse-for ',',name (msg ,text ,@arguments))))
     ,@body))

;;; Amendments

(eval-when (:compile-toplevel :execute)

  ; Each is (function erratum old new).
  (defparameter *amendments* nil)

  (defun count-occurrences (part form)
    (cond ((equal part form) 1)
          ((atom form) 0)
          (t (+ (count-occurrences part (car form)) (count-occurrences part (cdr form))))))

  (defun amended (definition amendment)
    (destructuring-bind (function erratum old new) amendment
      (unless (eql 1 (count-occurrences old definition))
        (misfit "its function ~(~a~) does not hold ~(~a~) exactly once" function old))
      (subst `(if (erratum-on-p ',erratum)
                  (within-erratum ,erratum (macrolet ((proceed () ',old)) ,new))
                ,old)
             old definition :test #'equal)))

  (defun amended-definition (function)
    "ACL2's own source of FUNCTION, from its world, with every amendment to it."
    (let* ((state *the-live-state*)
           (definition (cltl-def-from-name function (w state))))
      (when (or (null definition)
                (member function (f-get-global 'program-fns-with-raw-code state))
                (member function (f-get-global 'logic-fns-with-raw-code state)))
        (misfit "the source of its function ~(~a~) is not known" function))
      `(locally (declare (optimize (speed 3) (safety 0) #+sbcl (sb-ext:inhibit-warnings 3)))
         ,(reduce #'amended (remove function *amendments* :key #'car :test-not #'eq)
                  :initial-value definition)))))

(defmacro define-erratum (name &body clauses)
  (flet ((amendment-p (clause) (and (consp clause) (eq (car clause) 'amend))))
    (dolist (clause (remove-if-not #'amendment-p clauses))
      (pushnew (list* (cadr clause) name (cddr clause)) *amendments* :test #'equal))
    `(push (cons ',name (lambda () (within-erratum ,name ,@(remove-if #'amendment-p clauses))))
           *errata*)))

(defmacro install-errata ()
  "Amendments come first, so that wrappers go around them."
  `(progn ,@(mapcar #'amended-definition (remove-duplicates (mapcar #'car *amendments*)))
          (dolist (erratum (reverse *errata*))
            (if (erratum-on-p (car erratum)) (funcall (cdr erratum))))))
