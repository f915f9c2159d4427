; The first file that calcert loads in ACL2s's raw Lisp, after leaving the ACL2 loop with :q. It says
; which prover this is, loads the modules that calcert then names, and hands over to driver.lisp.
; It is the only file that is interpreted.
;
; Requests and replies travel on a socket that calcert hands down. ACL2 has no channel for it and a
; socket cannot be opened by name, so submitted code can neither read a request nor write a reply.
; What ACL2 prints goes to its standard output, which calcert keeps as a log and never believes.

(in-package "ACL2")

(defun open-socket (descriptor direction)
  #+sbcl (sb-sys:make-fd-stream descriptor direction t :external-format :latin-1 :buffering :full)
  #+ccl (ccl::make-fd-stream descriptor :direction direction :encoding :iso-8859-1)
  #-(or sbcl ccl) (error "calcert needs an ACL2s that runs on SBCL or CCL."))

(defun answer-one (in out answer)
  "A request is a line `nonce length` and that much text. So is its reply. False if there is none."
  (let ((line (read-line in nil)))
    (if line
        (let* ((space (position #\Space line))
               (text (make-string (parse-integer line :start space))))
          (read-sequence text in)
          (setq text (funcall answer text))
          (finish-output *standard-output*)
          (finish-output *error-output*)
          (format out "~a ~d~%~a" (subseq line 0 space) (length text) text)
          (finish-output out)
          t))))

; What calcert's books and requests use, as (property package name...). A version would not tell:
; a snapshot has the number of the release before it. The modules check the functions that they wrap.
(defparameter *needs*
  '((macro-body "ACL2S" "DEFINEC" "DEFDATA" "PROPERTY" "ACL2S-DEFAULTS" "SET-CCG-TIME-LIMIT"
                "SET-DEFUNC-TIMEOUT" "SET-ACL2S-PROPERTY-TABLE-PROOF-TIMEOUT")
    (macro-body "ACL2" "ACL2S-COMMON-SETTINGS")
    (theory "ACL2" "ARITHMETIC-5-CURRENT-BASE" "ARITHMETIC-5-CURRENT-FULL")
    (formals "ACL2" "GUARD-OBLIGATION")
    (formals "DEFDATA" "IS-TYPE-PREDICATE")))

(defun unmet-needs (world)
  (mapcan (lambda (need)
            (remove-if (lambda (name)
                         (let ((symbol (and (find-package (cadr need)) (find-symbol name (cadr need)))))
                           (and symbol (getpropc symbol (car need) nil world))))
                       (copy-list (cddr need))))
          *needs*))

(defun greeting ()
  "The version, the host Lisp, the names that this prover lacks, and the files that it runs from."
  (let ((state *the-live-state*))
    (format nil "(~s ~s (~{~s ~}) (~{~s ~}))"
            (f-get-global 'acl2-version state)
            (format nil "~a ~a" (lisp-implementation-type) (lisp-implementation-version))
            (unmet-needs (w state))
            (list (system-books-dir state)
                  #+sbcl (namestring sb-ext:*runtime-pathname*)
                  #+sbcl (namestring sb-ext:*core-pathname*)
                  #+ccl (ccl::kernel-path) #+ccl (namestring ccl:*heap-image-name*)))))

; Why a module cannot work in this prover. The compiler swallows errors in macros, so they come here.
(defvar *misfit* nil)

(defun misfit (control &rest arguments)
  (setq *misfit* (or *misfit* (format nil "~?" control arguments))))

#+sbcl
(defun refuse-redefinition (warning)
  "All modules share one package, so one could replace another's guard. The errata amend only ACL2's own."
  (let ((name (sb-kernel::redefinition-warning-name warning)))
    (unless (and (symbolp name) (function-symbolp name (w *the-live-state*)))
      (misfit "~a" warning))))

(defun load-module (name)
  "Loads NAME.fasl, which is made from NAME.lsp unless calcert has kept it from an earlier run."
  (let ((compiled (merge-pathnames (concatenate 'string name ".fasl")))
        (*package* (find-package "ACL2"))
        #+sbcl (sb-ext:*evaluator-mode* :compile))
    (unless (probe-file compiled)
      (with-compilation-unit (#+sbcl :policy #+sbcl '(optimize (safety 1) (speed 1) (debug 1)))
        (handler-bind (#+sbcl (sb-c:compiler-error (lambda (error) (misfit "~a" error))))
          (compile-file (concatenate 'string name ".lsp") :output-file compiled :verbose nil :print nil))))
    (handler-bind (#+sbcl (sb-kernel:redefinition-with-defun #'refuse-redefinition))
      (or *misfit* (load compiled)))))

(defun load-modules (names)
  "The reply: nil, or why the modules cannot be used."
  (handler-case (with-suppression (mapc #'load-module names))
    (error (error) (misfit "~a" error)))
  (format nil "~s" *misfit*))

; How much may be allocated between two collections.
(defvar *garbage-megabytes*)

(defun start-session (descriptor garbage-megabytes)
  (setq *garbage-megabytes* garbage-megabytes)
  (let ((in (open-socket descriptor :input))
        (out (open-socket descriptor :output)))
    (and (answer-one in out (lambda (text) (declare (ignore text)) (greeting)))
         (answer-one in out (lambda (text) (load-modules (read-from-string text))))
         (not *misfit*)
         (funcall 'serve in out))))
