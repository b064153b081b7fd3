<!-- For the trimmer. YamlDotNet builds a Regex at run time, which would keep an engine that it never asks for. -->
<linker>
  <assembly fullname="System.Text.RegularExpressions">
    <type fullname="System.Text.RegularExpressions.Symbolic.SymbolicRegexRunnerFactory">
      <method body="remove" signature="System.Void .ctor(System.Text.RegularExpressions.RegexTree,System.Text.RegularExpressions.RegexOptions,System.TimeSpan)" />
      <method body="remove" signature="System.Text.RegularExpressions.RegexRunner CreateInstance()" />
    </type>
  </assembly>
</linker>
