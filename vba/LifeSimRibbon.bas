Attribute VB_Name = "LifeSimRibbon"
' The LifeSim tab. Add-in only: RunPython is in xlwings' module, which setup adds.
Option Explicit

Private nextTry As Date

Public Sub Auto_Open()
    TryLater
End Sub

' A try that was left waiting would open the add-in again.
Public Sub Auto_Close()
    On Error Resume Next
    If nextTry > 0 Then Application.OnTime nextTry, TryName(), , False
End Sub

' Excel will not describe functions with no workbook open, as on its Start screen.
Public Sub LifeSimDescribeWhenReady()
    nextTry = 0
    If ActiveWorkbook Is Nothing Then
        TryLater
    Else
        LifeSimDescribeFunctions
    End If
End Sub

Private Sub TryLater()
    On Error Resume Next
    nextTry = Now + TimeSerial(0, 0, 3)
    Application.OnTime nextTry, TryName()
End Sub

Private Function TryName() As String
    TryName = "'" & ThisWorkbook.Name & "'!LifeSimDescribeWhenReady"
End Function

Public Sub LifeSimRun(control As Object)
    If ActiveWorkbook Is Nothing Then
        MsgBox "Open a LifeSim workbook first, or choose New study.", vbInformation, "LifeSim XL"
    Else
        CallButton "run()"
    End If
End Sub

Public Sub LifeSimNewStudy(control As Object)
    Dim chosen As Variant
    NeedWorkbook
#If Mac Then
    chosen = Application.GetSaveAsFilename(control.Tag & ".xlsm")
#Else
    chosen = Application.GetSaveAsFilename(control.Tag & ".xlsm", "Macro-enabled workbook (*.xlsm), *.xlsm")
#End If
    If VarType(chosen) = vbString Then CallButton "new_study('" & control.Tag & "', '" & InHex(CStr(chosen)) & "')"
End Sub

Public Sub LifeSimImportData(control As Object)
    Dim chosen As Variant
    If ActiveWorkbook Is Nothing Then
        MsgBox "Open a LifeSim workbook first, or choose New study.", vbInformation, "LifeSim XL"
        Exit Sub
    End If
#If Mac Then
    chosen = Application.GetOpenFilename()
#Else
    chosen = Application.GetOpenFilename("Data files,*.csv;*.tsv;*.txt;*.xlsx;*.xlsm,All files,*.*")
#End If
    If VarType(chosen) = vbString Then CallButton "import_data('" & InHex(CStr(chosen)) & "')"
End Sub

Public Sub LifeSimCheckSetup(control As Object)
    CallButton "check_setup('" & InHex(ThisWorkbook.Path) & "')"
End Sub

Public Sub LifeSimSelfTest(control As Object)
    CallButton "self_test()"
End Sub

Public Sub LifeSimHelp(control As Object)
    ThisWorkbook.Worksheets("Help").Copy
    ActiveWorkbook.Saved = True
End Sub

Private Sub CallButton(ByVal pythonCall As String)
    NeedWorkbook
    RunPython "import lifesim_xl.excel.button as button; button." & pythonCall
End Sub

' xlwings finds Excel through the active workbook.
Private Sub NeedWorkbook()
    If ActiveWorkbook Is Nothing Then Application.Workbooks.Add
End Sub

Private Function InHex(ByVal plainText As String) As String
    Dim i As Long, digits As String
    For i = 1 To Len(plainText)
        digits = digits & Right$("000" & Hex$(AscW(Mid$(plainText, i, 1)) And &HFFFF&), 4)
    Next i
    InHex = digits
End Function
