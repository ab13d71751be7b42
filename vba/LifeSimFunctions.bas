Attribute VB_Name = "LifeSimFunctions"
' The worksheet functions in closed form. Each has a twin in lifesim_xl/excel/functions.py.
' Scale and Time are words of VBA's own, hence the underscores.
Option Explicit

Private Const NUM_ERROR As Long = 2036
Private Const VALUE_ERROR As Long = 2015
Private Const BOLTZMANN As Double = 0.00008617333262
Private Const ZERO_CELSIUS As Double = 273.15

Public Function WEIBULL_INV(probability As Variant, shape As Variant, scale_ As Variant) As Variant
Attribute WEIBULL_INV.VB_Description = "The time by which a fraction fails: the inverse of WEIBULL.DIST."
    WEIBULL_INV = OverCells("WEIBULL_INV", Array(AsBlock(probability), AsBlock(shape), AsBlock(scale_)))
End Function

Public Function WEIBULL_R(time_ As Variant, shape As Variant, scale_ As Variant) As Variant
Attribute WEIBULL_R.VB_Description = "Reliability: the chance of lasting to a time."
    WEIBULL_R = OverCells("WEIBULL_R", Array(AsBlock(time_), AsBlock(shape), AsBlock(scale_)))
End Function

Public Function WEIBULL_HAZARD(time_ As Variant, shape As Variant, scale_ As Variant) As Variant
Attribute WEIBULL_HAZARD.VB_Description = "The failure rate at a time, among units that have lasted that long."
    WEIBULL_HAZARD = OverCells("WEIBULL_HAZARD", Array(AsBlock(time_), AsBlock(shape), AsBlock(scale_)))
End Function

Public Function WEIBULL_MEAN(shape As Variant, scale_ As Variant) As Variant
Attribute WEIBULL_MEAN.VB_Description = "The mean life."
    WEIBULL_MEAN = OverCells("WEIBULL_MEAN", Array(AsBlock(shape), AsBlock(scale_)))
End Function

Public Function B_LIFE(percent As Variant, shape As Variant, scale_ As Variant) As Variant
Attribute B_LIFE.VB_Description = "The time by which a percent of units fail."
    B_LIFE = OverCells("B_LIFE", Array(AsBlock(percent), AsBlock(shape), AsBlock(scale_)))
End Function

Public Function MEDIAN_RANK(rank As Variant, n As Variant) As Variant
Attribute MEDIAN_RANK.VB_Description = "Benard's median rank, (rank - 0.3) / (n + 0.4)."
    MEDIAN_RANK = OverCells("MEDIAN_RANK", Array(AsBlock(rank), AsBlock(n)))
End Function

Public Function ARRHENIUS_AF(activation_energy As Variant, use_temperature_c As Variant, test_temperature_c As Variant) As Variant
Attribute ARRHENIUS_AF.VB_Description = "How many hours in use one hour on test stands for, by the Arrhenius relation."
    ARRHENIUS_AF = OverCells("ARRHENIUS_AF", Array(AsBlock(activation_energy), AsBlock(use_temperature_c), AsBlock(test_temperature_c)))
End Function

Public Function PECK_AF(activation_energy As Variant, exponent As Variant, use_temperature_c As Variant, test_temperature_c As Variant, use_humidity As Variant, test_humidity As Variant) As Variant
Attribute PECK_AF.VB_Description = "How many hours in use one hour of damp heat stands for, by Peck's relation."
    PECK_AF = OverCells("PECK_AF", Array(AsBlock(activation_energy), AsBlock(exponent), AsBlock(use_temperature_c), AsBlock(test_temperature_c), AsBlock(use_humidity), AsBlock(test_humidity)))
End Function

Public Function B_SIGMA_LIFE(sigma_level As Variant, shape As Variant, scale_ As Variant) As Variant
Attribute B_SIGMA_LIFE.VB_Description = "The time for which a product stays at a sigma level of quality."
    B_SIGMA_LIFE = OverCells("B_SIGMA_LIFE", Array(AsBlock(sigma_level), AsBlock(shape), AsBlock(scale_)))
End Function

Public Function ZERO_FAILURE_TIME(required_life As Variant, percent As Variant, shape As Variant, sample_size As Variant, confidence As Variant) As Variant
Attribute ZERO_FAILURE_TIME.VB_Description = "How long units must run without a failure to prove a B-life."
    ZERO_FAILURE_TIME = OverCells("ZERO_FAILURE_TIME", Array(AsBlock(required_life), AsBlock(percent), AsBlock(shape), AsBlock(sample_size), AsBlock(confidence)))
End Function

Public Function ZERO_FAILURE_UNITS(required_life As Variant, percent As Variant, shape As Variant, test_time As Variant, confidence As Variant) As Variant
Attribute ZERO_FAILURE_UNITS.VB_Description = "How many units must run without a failure to prove a B-life, rounded up."
    ZERO_FAILURE_UNITS = OverCells("ZERO_FAILURE_UNITS", Array(AsBlock(required_life), AsBlock(percent), AsBlock(shape), AsBlock(test_time), AsBlock(confidence)))
End Function

Public Function ZERO_FAILURE_CONFIDENCE(required_life As Variant, percent As Variant, shape As Variant, sample_size As Variant, test_time As Variant) As Variant
Attribute ZERO_FAILURE_CONFIDENCE.VB_Description = "The confidence in a B-life that a test without a failure gives."
    ZERO_FAILURE_CONFIDENCE = OverCells("ZERO_FAILURE_CONFIDENCE", Array(AsBlock(required_life), AsBlock(percent), AsBlock(shape), AsBlock(sample_size), AsBlock(test_time)))
End Function

Public Function DUANE_MTBF(time_ As Variant, start_time As Variant, start_mtbf As Variant, growth_rate As Variant) As Variant
Attribute DUANE_MTBF.VB_Description = "The cumulative MTBF on a Duane curve. Divide it by 1 - growth_rate for the instantaneous one."
    DUANE_MTBF = OverCells("DUANE_MTBF", Array(AsBlock(time_), AsBlock(start_time), AsBlock(start_mtbf), AsBlock(growth_rate)))
End Function

Public Function DUANE_TEST_TIME(target_mtbf As Variant, start_time As Variant, start_mtbf As Variant, growth_rate As Variant) As Variant
Attribute DUANE_TEST_TIME.VB_Description = "The test time at which a Duane curve reaches a cumulative MTBF."
    DUANE_TEST_TIME = OverCells("DUANE_TEST_TIME", Array(AsBlock(target_mtbf), AsBlock(start_time), AsBlock(start_mtbf), AsBlock(growth_rate)))
End Function

' The arithmetic. Any error raised here becomes #NUM!.
Private Function Formula(ByVal functionName As String, x() As Double) As Double
    Select Case functionName
        Case "WEIBULL_INV"
            Formula = Quantile(x(0), x(1), x(2))
        Case "B_LIFE"
            Formula = Quantile(x(0) / 100, x(1), x(2))
        Case "WEIBULL_R"
            Require x(0) >= 0 And x(1) > 0 And x(2) > 0
            Formula = Reliability(x(0), x(1), x(2))
        Case "WEIBULL_HAZARD"
            Require x(0) >= 0 And x(1) > 0 And x(2) > 0 And (x(0) > 0 Or x(1) >= 1)
            Formula = x(1) / x(2) * (x(0) / x(2)) ^ (x(1) - 1)
        Case "WEIBULL_MEAN"
            Require x(0) > 0 And x(1) > 0
            Formula = x(1) * Exp(Application.WorksheetFunction.GammaLn(1 + 1 / x(0)))
        Case "MEDIAN_RANK"
            Require x(0) >= 1 And x(0) <= x(1) And x(1) = Int(x(1))
            Formula = (x(0) - 0.3) / (x(1) + 0.4)
        Case "ARRHENIUS_AF"
            Require x(1) > -ZERO_CELSIUS And x(2) > -ZERO_CELSIUS
            Formula = Exp(x(0) / BOLTZMANN * (1 / (x(1) + ZERO_CELSIUS) - 1 / (x(2) + ZERO_CELSIUS)))
        Case "PECK_AF"
            Require x(2) > -ZERO_CELSIUS And x(3) > -ZERO_CELSIUS
            ' Peck's law is often quoted with -3, which here would turn the humidity's effect around.
            Require x(1) >= 0
            ' A humidity of 1 or less is most likely a fraction, such as a cell that shows 85%.
            Require x(4) > 1 And x(4) <= 100 And x(5) > 1 And x(5) <= 100
            Formula = Exp(x(0) / BOLTZMANN * (1 / (x(2) + ZERO_CELSIUS) - 1 / (x(3) + ZERO_CELSIUS)) + x(1) * Log(x(5) / x(4)))
        Case "B_SIGMA_LIFE"
            Require x(0) >= 0 And x(0) <= 8
            Formula = Quantile(SigmaFraction(x(0)), x(1), x(2))
        Case "ZERO_FAILURE_TIME"
            Require AllPositive(x) And x(3) = Int(x(3))
            Formula = x(0) * (HazardAt(x(4)) / (x(3) * HazardAt(x(1) / 100))) ^ (1 / x(2))
        Case "ZERO_FAILURE_UNITS"
            Require AllPositive(x)
            ' The last factor keeps rounding from adding a unit to a plan that is exactly enough.
            Formula = -Int(-HazardAt(x(4)) / (HazardAt(x(1) / 100) * (x(3) / x(0)) ^ x(2)) * (1 - 0.0000000000001))
        Case "ZERO_FAILURE_CONFIDENCE"
            Require AllPositive(x) And x(3) = Int(x(3))
            Formula = FractionAt(x(3) * HazardAt(x(1) / 100) * (x(4) / x(0)) ^ x(2))
        Case "DUANE_MTBF"
            Require AllPositive(x) And x(3) < 1
            Formula = x(2) * (x(0) / x(1)) ^ x(3)
        Case "DUANE_TEST_TIME"
            Require AllPositive(x) And x(3) < 1
            Formula = x(1) * (x(0) / x(2)) ^ (1 / x(3))
    End Select
End Function

Private Function AllPositive(x() As Double) As Boolean
    Dim i As Long
    For i = 0 To UBound(x)
        If x(i) <= 0 Then Exit Function
    Next i
    AllPositive = True
End Function

' The normal tail beyond level - 1.5, to three significant figures.
Private Function SigmaFraction(ByVal level As Double) As Double
    Dim tail As Double, stepSize As Double
    tail = Application.WorksheetFunction.NormSDist(1.5 - level)
    stepSize = 10 ^ (Int(Log(tail) / Log(10)) - 2)
    SigmaFraction = Int(tail / stepSize + 0.5) * stepSize
End Function

' 1 - exp(-hazard), as a series where the subtraction would lose digits.
Private Function FractionAt(ByVal hazard As Double) As Double
    Dim term As Long, total As Double
    If hazard > 40 Then
        FractionAt = 1
    ElseIf hazard > 0.1 Then
        FractionAt = 1 - Exp(-hazard)
    Else
        For term = 12 To 1 Step -1
            total = hazard / term * (1 - total)
        Next term
        FractionAt = total
    End If
End Function

Private Function Quantile(ByVal fraction As Double, ByVal shape As Double, ByVal life As Double) As Double
    Require shape > 0 And life > 0
    Quantile = life * HazardAt(fraction) ^ (1 / shape)
End Function

Private Function Reliability(ByVal age As Double, ByVal shape As Double, ByVal life As Double) As Double
    If age = 0 Then
        Reliability = 1
    ElseIf shape * (Log(age) - Log(life)) <= 7 Then
        Reliability = Exp(-((age / life) ^ shape))
    End If
End Function

' -ln(1 - fraction). The subtraction would lose a small fraction's digits, so there it is a series.
Private Function HazardAt(ByVal fraction As Double) As Double
    Dim term As Long, total As Double
    Require fraction >= 0 And fraction < 1
    If fraction > 0.1 Then
        HazardAt = -Log(1 - fraction)
    Else
        For term = 18 To 1 Step -1
            total = fraction * (1 / term + total)
        Next term
        HazardAt = total
    End If
End Function

Private Sub Require(ByVal holds As Boolean)
    If Not holds Then Err.Raise 5
End Sub

' One result for each cell. A single value, row or column is repeated to the size of the others.
Private Function OverCells(ByVal functionName As String, blocks As Variant) As Variant
    Dim height As Long, breadth As Long, r As Long, c As Long, i As Long
    Dim results() As Variant, block As Variant, values() As Variant, rowValues() As Variant
    height = 1
    breadth = 1
    For i = 0 To UBound(blocks)
        block = blocks(i)
        If Not (Joins(height, UBound(block, 1)) And Joins(breadth, UBound(block, 2))) Then
            OverCells = CVErr(VALUE_ERROR)
            Exit Function
        End If
    Next i
    ReDim values(0 To UBound(blocks), 1 To height, 1 To breadth)
    For i = 0 To UBound(blocks)
        block = blocks(i)
        For r = 1 To height
            For c = 1 To breadth
                values(i, r, c) = block(1 + (r - 1) Mod UBound(block, 1), 1 + (c - 1) Mod UBound(block, 2))
            Next c
        Next r
    Next i
    ReDim results(1 To height, 1 To breadth)
    ReDim rowValues(0 To UBound(blocks))
    For r = 1 To height
        For c = 1 To breadth
            For i = 0 To UBound(blocks)
                rowValues(i) = values(i, r, c)
            Next i
            results(r, c) = ForOneCell(functionName, rowValues)
        Next c
    Next r
    If height * breadth = 1 Then
        OverCells = results(1, 1)
    Else
        OverCells = results
    End If
End Function

Private Function Joins(ByRef common As Long, ByVal size As Long) As Boolean
    If common = 1 Then common = size
    Joins = (size = 1 Or size = common)
End Function

Private Function ForOneCell(ByVal functionName As String, given() As Variant) As Variant
    Dim x() As Double, i As Long
    ReDim x(0 To UBound(given))
    For i = 0 To UBound(given)
        Select Case VarType(given(i))
            Case vbInteger, vbLong, vbSingle, vbDouble, vbCurrency
                x(i) = given(i)
            Case vbError
                ForOneCell = given(i)
                Exit Function
            Case Else
                ' A blank too: taken for 0, it would give a number that looks right.
                ForOneCell = CVErr(VALUE_ERROR)
                Exit Function
        End Select
    Next i
    On Error GoTo OutOfRange
    ForOneCell = Formula(functionName, x)
    Exit Function
OutOfRange:
    ForOneCell = CVErr(NUM_ERROR)
End Function

' A range, an array or one value, as rows and columns counted from 1.
Private Function AsBlock(argument As Variant) As Variant
    Dim given As Variant, block() As Variant, r As Long, c As Long
    If TypeName(argument) = "Range" Then
        given = ValuesOf(argument)
    Else
        given = argument
    End If
    If Not IsArray(given) Then
        ReDim block(1 To 1, 1 To 1)
        block(1, 1) = given
    ElseIf IsFlat(given) Then
        ReDim block(1 To 1, 1 To UBound(given) - LBound(given) + 1)
        For c = 1 To UBound(block, 2)
            block(1, c) = given(LBound(given) + c - 1)
        Next c
    Else
        ReDim block(1 To UBound(given, 1) - LBound(given, 1) + 1, 1 To UBound(given, 2) - LBound(given, 2) + 1)
        For r = 1 To UBound(block, 1)
            For c = 1 To UBound(block, 2)
                block(r, c) = given(LBound(given, 1) + r - 1, LBound(given, 2) + c - 1)
            Next c
        Next r
    End If
    AsBlock = block
End Function

' Apart from AsBlock, because LibreOffice takes any argument that is followed by a dot for an object.
Private Function ValuesOf(ByVal area As Object) As Variant
    ' Value rounds a cell that is formatted as currency, and LibreOffice has no Value2.
    On Error GoTo NoValue2
    ValuesOf = area.Value2
    Exit Function
NoValue2:
    ValuesOf = area.Value
End Function

Private Function IsFlat(given As Variant) As Boolean
    On Error GoTo OneDimension
    IsFlat = UBound(given, 2) < LBound(given, 2)
    Exit Function
OneDimension:
    IsFlat = True
End Function
