"""Compiling the steps of a kernel no further than its callers need.

numba optimises every function and makes machine code of it, and does both again inside each
caller. Nothing runs a step on its own, so that is part of the first run's wait, for nothing.
This leans on numba's internals, so `pyproject.toml` allows no release that has not been tried.
Where a method is missing, steps are compiled in full.
"""

from typing import Any

from numba.core import codegen, compiler

_RELIED_ON = ("add_ir_module", "_optimize_final_module", "_get_module_for_linking")


class _StepLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    def add_ir_module(self, module: Any) -> None:
        """LLVM would copy a subroutine into every caller, to save passing its many arrays."""
        for function in module.functions:
            is_ours = "tourweave" in function.name and not function.is_declaration
            if is_ours and "alwaysinline" not in function.attributes:
                function.attributes.add("noinline")
        super().add_ir_module(module)

    def _optimize_final_module(self) -> None:
        self._finalized = True
        self._get_module_for_linking()  # This keeps a copy, for the callers.
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "available_externally"  # LLVM makes no code of these.


class _StepCompiler(compiler.Compiler):  # type: ignore[misc]
    def define_pipelines(self) -> Any:
        self.state.library = _StepLibrary(self.state.targetctx.codegen(), "step")
        return super().define_pipelines()


_is_as_expected = all(hasattr(codegen.JITCodeLibrary, name) for name in _RELIED_ON)
StepCompiler = _StepCompiler if _is_as_expected else compiler.Compiler
